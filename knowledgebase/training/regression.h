// Weißensee's regression on any table: keep the columns that correlate with the target, and fit the
// target to them by unweighted linear least squares.
//
// Assumes: a target that is linear in the columns. r_squared is of the table itself, so it
//   flatters.
// Valid: within the table's range; a prediction can be negative. Throws DataError for fewer than
//   two rows, rows of unequal length and values that are not finite.
// Source: Weißensee 2011, §5.1.4; the test suite RegressionOutsideData reproduces that fit.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace sigmaray {

struct TableRow {
  std::vector<double> values;  // as many in every row
  double target = 0;
};

struct RegressionOptions {
  double min_correlation = 0.4;   // in magnitude
  std::size_t rows_per_term = 4;  // with few rows, only the best-correlated columns are used

  // The covariance, row by row, of noise that the columns will carry when the fit is applied but
  // that the table lacks; or empty. The error that it causes is minimised with the residuals, which
  // rules out large coefficients that cancel only on the table.
  std::vector<double> noise_covariance;
};

enum class ColumnUse { kUsed, kConstant, kWeak, kCollinear, kTooFewRows };

struct RegressionColumn {
  std::optional<double> correlation;  // with the target; none where either is constant
  ColumnUse use = ColumnUse::kConstant;
  double coefficient = 0;  // 0 unless used
};

struct Regression {
  double intercept = 0;
  std::vector<RegressionColumn> columns;
  double r_squared = 0;

  double predict(std::span<const double> values) const;
};

// Of columns that depend on one another exactly, the better-correlated are used.
Regression fit_regression(std::span<const TableRow> rows, const RegressionOptions& options = {});

}  // namespace sigmaray
