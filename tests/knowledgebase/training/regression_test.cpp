#include "knowledgebase/training/regression.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>

#include "core/error.h"
#include "knowledgebase/training/model_fit.h"
#include "tests/support/figure.h"
#include "tests/support/files.h"

namespace sigmaray {
namespace {

// target = 1 + 2a + 3b. The other columns: a + b, a constant, and one that does not correlate.
std::vector<TableRow> exact_table() {
  std::vector<TableRow> rows;
  for (const double a : {0, 1, 2, 3}) {
    for (const double b : {0, 1, 2, 3}) {
      for (const double sign : {-1, 1})
        rows.push_back({{a, b, a + b, 0.1, sign}, 1 + 2 * a + 3 * b});
    }
  }
  return rows;
}

TEST(Regression, LeavesOutCollinearConstantAndWeakColumns) {
  const Regression fit = fit_regression(exact_table());
  EXPECT_EQ(fit.columns[0].use, ColumnUse::kCollinear);
  EXPECT_EQ(fit.columns[3].use, ColumnUse::kConstant);
  EXPECT_EQ(fit.columns[4].use, ColumnUse::kWeak);
  EXPECT_NEAR(fit.columns[0].correlation.value_or(0), 2 / std::sqrt(13), 1e-12);
  EXPECT_NEAR(fit.columns[1].coefficient, 1, 1e-12);
  EXPECT_NEAR(fit.columns[2].coefficient, 2, 1e-12);
  EXPECT_NEAR(fit.intercept, 1, 1e-12);
  EXPECT_NEAR(fit.r_squared, 1, 1e-12);
}

TEST(Regression, TakesOnlyAsManyTermsAsTheRowsBear) {
  const Regression fit = fit_regression(exact_table(), {.rows_per_term = 20});
  EXPECT_EQ(fit.columns[2].use, ColumnUse::kUsed);
  EXPECT_EQ(fit.columns[1].use, ColumnUse::kTooFewRows);
  EXPECT_NEAR(fit.columns[2].coefficient, 2.5, 1e-12);
}

TEST(Regression, ExpectedNoiseRulesOutCancellingCoefficients) {
  std::vector<TableRow> rows;
  for (const double a : {1, 2, 3, 4, 5, 6}) {
    for (const double sign : {-1, 1}) rows.push_back({{a, a + 0.001 * sign}, a + 0.1 * sign});
  }
  EXPECT_NEAR(fit_regression(rows).columns[1].coefficient, 100, 1e-3);
  const Regression fit = fit_regression(rows, {.noise_covariance = {0.01, 0, 0, 0.01}});
  EXPECT_NEAR(fit.columns[0].coefficient, 0.5, 0.01);
  EXPECT_NEAR(fit.columns[1].coefficient, 0.5, 0.01);
}

TEST(Regression, RefusesABadTable) {
  using Rows = std::vector<TableRow>;
  EXPECT_THROW(fit_regression(Rows{{{1}, 1}}), DataError);
  EXPECT_THROW(fit_regression(Rows{{{1}, 1}, {{1, 2}, 2}}), DataError);
  EXPECT_THROW(fit_regression(Rows{{{1}, 1}, {{std::nan("")}, 2}}), DataError);
}

// Table A3.2 of Weißensee (2011). The expected figures are those of the data's SOURCE.txt.
class RegressionOutsideData : public test::OutsideData {
 protected:
  void SetUp() override {
    OutsideData::SetUp();
    if (IsSkipped()) return;
    std::ifstream file(test::outside_data_dir() / "weissensee/repeat-series.csv");
    std::string line;
    std::getline(file, line);
    while (std::getline(file, line)) {
      std::ranges::replace(line, ',', ' ');
      std::istringstream cells(line);
      int edge = 0;
      TableRow& row = rows.emplace_back();
      cells >> edge >> groups.emplace_back() >> row.target;
      for (double value = 0; cells >> value;) row.values.push_back(value);
    }
    ASSERT_EQ(rows.size(), 49);
  }

  double mean_deviation(bool hold_out, const RegressionOptions& options) const {
    double sum = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::vector<TableRow> training;
      for (std::size_t j = 0; j < rows.size(); ++j) {
        if (!hold_out || groups[j] != groups[i]) training.push_back(rows[j]);
      }
      sum +=
          std::abs(fit_regression(training, options).predict(rows[i].values) / rows[i].target - 1);
    }
    return sum / static_cast<double>(rows.size());
  }

  std::vector<TableRow> rows;
  std::vector<int> groups;
};

TEST_F(RegressionOutsideData, ReproducesTheDissertationsFit) {
  EXPECT_NEAR(fit_regression(rows).r_squared, 0.9326, 0.00005);
  EXPECT_NEAR(mean_deviation(false, {}), 0.209, 0.0005);
}

TEST_F(RegressionOutsideData, IsWorseOnHeldOutGroups) {
  EXPECT_NEAR(mean_deviation(true, {.min_correlation = 0}), 0.322, 0.0005);  // all ten columns
}

TEST_F(RegressionOutsideData, TheAnchoredModelDoesBetterOnHeldOutGroups) {
  std::vector<SessionScatter> sessions(std::ranges::max(groups));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    FeatureVector features;
    features[Feature::kUMcm] = rows[i].values[0];
    features[Feature::kKM] = rows[i].values[1];
    features[Feature::kIM] = rows[i].values[3];
    sessions[groups[i] - 1].rays.push_back(
        {.own_s_px = rows[i].target, .freedom = 499, .samples = {features}});
  }
  double miss = 0;
  for (const SessionScatter& held_out : sessions) {
    std::vector<const SessionScatter*> training;
    for (const SessionScatter& session : sessions) {
      if (&session != &held_out) training.push_back(&session);
    }
    Model model{.kind = std::string(kAnchoredModel)};
    fit_anchored_terms(training, model);
    for (const RayScatter& ray : held_out.rays) {
      miss += std::abs(model.unguarded_u_px(ray.samples[0]) / ray.own_s_px - 1) / 49;
    }
  }
  EXPECT_LT(test::figure("anchored model's miss on held-out groups", miss), 0.322);
}

}  // namespace
}  // namespace sigmaray
