#include <algorithm>
#include <limits>

#include "core/statistics.h"
#include "core/transformed.h"
#include "knowledgebase/training/model_fit.h"

namespace sigmaray {
namespace {

constexpr std::size_t kUnknowns = 1 + kAnchoredFeatures.size();
using Unknowns = Vector<kUnknowns>;

// Standard deviations, all of logarithms, and all conventions. The intercept's admits the 1.6 times
// the grey-noise term that Weißensee saw; the exponents' keep a feature's doubling within about 10
// % unless the sessions show more.
constexpr double kInterceptPrior = 0.5;
constexpr double kExponentPrior = 0.15;
constexpr double kRayMisfit = 0.1;       // what no model of a ray explains
constexpr double kSessionMisfit = 0.02;  // shared by a session's rays, however many
constexpr double kMaxDeparture = 1;      // from the median ray; wilder ones count as this

// A grid in steps of about a half, finer than sessions can tell a floor.
constexpr std::array kFloorShares{0.0, 0.2, 0.35, 0.5, 0.75, 1.0, 1.5, 2.5};  // of the median u_mcm
// Two standard deviations.
constexpr double kFloorCost = 4;  // in chi-square, for having a floor at all

struct Row {
  Unknowns columns = Unknowns::Unit(0);
  double u_mcm_px = 0;
  double log_s = 0;
  double sampling_variance = 0;
  double weight = 0;
};

// One a single frame's ray, as the model will be given single frames.
std::vector<Row> rows_of(Sessions sessions) {
  std::vector<Row> rows;
  for (const SessionScatter* session : sessions) {
    const std::size_t first = rows.size();
    double total = 0;
    for (const RayScatter& ray : session->rays) {
      if (ray.own_s_px == 0) continue;
      // The logarithm of a normal sample's standard deviation has about the variance 1/(2ν).
      const double variance = 0.5 / ray.freedom;
      for (const FeatureVector& features : ray.samples) {
        Row& row = rows.emplace_back(Row{
            .u_mcm_px = features[Feature::kUMcm],
            .log_s = std::log(ray.own_s_px) + variance / 2,  // the logarithm's bias
            .sampling_variance = variance,
            .weight =
                1 / ((variance + square(kRayMisfit)) * static_cast<double>(ray.samples.size()))});
        for (std::size_t k = 1; const Feature feature : kAnchoredFeatures) {
          row.columns[k++] = log_feature(feature, features[feature]);
        }
        total += row.weight;
      }
    }
    for (Row& row : std::span(rows).subspan(first))
      row.weight /= 1 + total * square(kSessionMisfit);
  }
  return rows;
}

// Returns the means that were taken off.
Unknowns centre(std::span<Row> rows) {
  Unknowns means{};
  for (std::size_t k = 1; k < kUnknowns; ++k) {
    for (const Row& row : rows) means[k] += row.columns[k] / static_cast<double>(rows.size());
    for (Row& row : rows) row.columns[k] -= means[k];
  }
  return means;
}

struct Ridge {
  double floor_px = 0;
  Unknowns solution{};
  double cost = std::numeric_limits<double>::infinity();
  double unexplained = 0;  // the variance of the rays' true scatter about the fit
};

Ridge fit_ridge(std::span<const Row> rows, double floor_px) {
  std::vector<double> targets = transformed(rows, [&](const Row& row) {
    return row.log_s - std::log(std::hypot(row.u_mcm_px, floor_px));
  });
  const double usual = median(targets);
  const auto penalty = [](std::size_t k) {
    return 1 / square(k == 0 ? kInterceptPrior : kExponentPrior);
  };
  Matrix<kUnknowns> matrix{};
  Unknowns right{};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    targets[i] = std::clamp(targets[i], usual - kMaxDeparture, usual + kMaxDeparture);
    const Unknowns weighted = rows[i].weight * rows[i].columns;
    right += targets[i] * weighted;
    matrix.noalias() += weighted * rows[i].columns.transpose();
  }
  for (std::size_t k = 0; k < kUnknowns; ++k) matrix(k, k) += penalty(k);

  Ridge ridge{floor_px, solve(matrix, right).value_or(Unknowns{}), floor_px > 0 ? kFloorCost : 0};
  for (std::size_t k = 0; k < kUnknowns; ++k) ridge.cost += penalty(k) * square(ridge.solution[k]);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double miss = square(targets[i] - ridge.solution.dot(rows[i].columns));
    ridge.cost += rows[i].weight * miss;
    ridge.unexplained += (miss - rows[i].sampling_variance) / static_cast<double>(rows.size());
  }
  return ridge;
}

}  // namespace

void fit_anchored_terms(Sessions sessions, Model& model) {
  std::vector<Row> rows = rows_of(sessions);
  if (rows.empty()) return;
  const Unknowns means = centre(rows);
  const double usual_px = median(transformed(rows, &Row::u_mcm_px));
  Ridge best;
  for (const double share : kFloorShares) {
    const Ridge ridge = fit_ridge(rows, share * usual_px);
    if (ridge.cost < best.cost) best = ridge;
  }
  model.floor_px = best.floor_px;
  // Variances add up in a fit, so their mean must be right, not the mean logarithm.
  model.intercept = best.solution[0] - best.solution.dot(means) + std::max(0.0, best.unexplained);
  for (std::size_t k = 1; const Feature feature : kAnchoredFeatures) {
    model.terms.push_back({feature, best.solution[k++]});
  }
}

}  // namespace sigmaray
