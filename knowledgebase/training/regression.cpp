#include "knowledgebase/training/regression.h"

#include <algorithm>
#include <cmath>

#include "core/error.h"
#include "core/linear_algebra.h"

namespace sigmaray {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// Both lie well above the rounding of features, which are stored as 32-bit floats.
constexpr double kMinRelativeSd = 1e-6;
constexpr double kMinNewVariance = 1e-7;  // the share that the columns before do not explain

// The target is the last column.
MatrixXd as_matrix(std::span<const TableRow> rows) {
  if (rows.size() < 2) throw DataError("a regression needs 2 rows or more, not {}", rows.size());
  const Index columns = std::ssize(rows.front().values);
  MatrixXd table(std::ssize(rows), columns + 1);
  for (Index i = 0; const TableRow& row : rows) {
    if (std::ssize(row.values) != columns) throw DataError("a regression's rows differ in length");
    table.row(i).head(columns) = Eigen::RowVectorXd::Map(row.values.data(), columns);
    table(i++, columns) = row.target;
  }
  if (!table.allFinite()) throw DataError("a regression's table holds a value that is not finite");
  return table;
}

// The least-squares coefficients of the columns `taken` for another column.
VectorXd coefficients(const MatrixXd& covariance, const std::vector<Index>& taken, Index column) {
  if (taken.empty()) return {};
  return solve(MatrixXd(covariance(taken, taken)), VectorXd(covariance(taken, column)))
      .value_or(VectorXd::Zero(std::ssize(taken)));
}

std::vector<RegressionColumn> correlate(const MatrixXd& covariance, const VectorXd& means,
                                        double min_correlation) {
  const Index target = covariance.cols() - 1;
  const VectorXd sd = covariance.diagonal().cwiseSqrt();
  const auto varies = [&](Index i) { return sd(i) > kMinRelativeSd * std::abs(means(i)); };
  std::vector<RegressionColumn> columns;
  for (Index i = 0; i < target; ++i) {
    RegressionColumn& column = columns.emplace_back();
    if (!varies(i)) continue;
    column.use = ColumnUse::kWeak;
    if (!varies(target)) continue;
    const double correlation = covariance(i, target) / (sd(i) * sd(target));
    column.correlation = correlation;
    if (std::abs(correlation) >= min_correlation) column.use = ColumnUse::kUsed;
  }
  return columns;
}

// Takes the columns marked as used, the best-correlated first, and marks those it must leave out.
void select_columns(const MatrixXd& covariance, std::size_t max_terms,
                    std::vector<RegressionColumn>& columns) {
  const auto column = [&](Index i) -> auto& { return columns[static_cast<std::size_t>(i)]; };
  const Index target = covariance.cols() - 1;
  std::vector<Index> order;
  for (Index i = 0; i < target; ++i) {
    if (column(i).use == ColumnUse::kUsed) order.push_back(i);
  }
  std::ranges::stable_sort(order, {},
                           [&](Index i) { return -std::abs(column(i).correlation.value_or(0)); });

  std::vector<Index> taken;
  for (const Index i : order) {
    const double explained = coefficients(covariance, taken, i).dot(covariance(taken, i));
    if (covariance(i, i) - explained <= kMinNewVariance * covariance(i, i)) {
      column(i).use = ColumnUse::kCollinear;
    } else if (taken.size() == max_terms) {
      column(i).use = ColumnUse::kTooFewRows;
    } else {
      taken.push_back(i);
    }
  }
  const VectorXd solution = coefficients(covariance, taken, target);
  for (Index k = 0; const Index i : taken) column(i).coefficient = solution[k++];
}

}  // namespace

double Regression::predict(std::span<const double> values) const {
  double sum = intercept;
  for (std::size_t i = 0; i < columns.size(); ++i) sum += columns[i].coefficient * values[i];
  return sum;
}

Regression fit_regression(std::span<const TableRow> rows, const RegressionOptions& options) {
  MatrixXd table = as_matrix(rows);
  const Index target = table.cols() - 1;
  const VectorXd means = table.colwise().mean();
  table.rowwise() -= means.transpose();
  MatrixXd covariance = table.transpose().lazyProduct(table) / static_cast<double>(rows.size());

  Regression fit{.columns = correlate(covariance, means, options.min_correlation)};
  if (!options.noise_covariance.empty()) {
    if (std::ssize(options.noise_covariance) != target * target) {
      throw DataError("a regression's noise covariance does not match its {} columns", target);
    }
    covariance.topLeftCorner(target, target) +=
        MatrixXd::Map(options.noise_covariance.data(), target, target);
  }
  select_columns(covariance, (rows.size() - 1) / std::max<std::size_t>(options.rows_per_term, 1),
                 fit.columns);
  fit.intercept = means(target) - fit.predict({means.data(), fit.columns.size()});

  double squares = 0;
  for (const TableRow& row : rows) squares += std::pow(row.target - fit.predict(row.values), 2);
  const double total = table.col(target).squaredNorm();
  fit.r_squared = total > 0 ? std::max(1 - squares / total, 0.0) : 0;
  return fit;
}

}  // namespace sigmaray
