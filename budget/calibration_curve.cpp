#include "budget/calibration_curve.h"

#include <algorithm>
#include <cmath>

#include "core/statistics.h"

namespace sigmaray {

CalibrationCurve fit_calibration_curve(std::span<const double> x, std::span<const double> y) {
  const auto count = static_cast<double>(x.size());
  const double mean_x = mean(x);
  const double mean_y = mean(y);
  const double spread = sample_variance(x) * (count - 1);
  CalibrationCurve curve{.dof = count - 2};
  for (std::size_t i = 0; i < x.size(); ++i) {
    curve.slope += (x[i] - mean_x) * (y[i] - mean_y) / spread;
  }
  curve.intercept = mean_y - curve.slope * mean_x;
  double squares = 0;
  double farthest = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double correction = y[i] - mean_y - curve.slope * (x[i] - mean_x);
    squares += correction * correction;
    curve.largest_correction = std::max(curve.largest_correction, std::abs(correction));
    farthest = std::max(farthest, std::abs(x[i] - mean_x));
  }
  curve.u_corrections = std::sqrt(squares / curve.dof);
  // The line's variance s²·(1/n + (x − x̄)²/spread) has the mean 2s²/n over the points.
  curve.u_line = curve.u_corrections * std::sqrt(2 / count);
  curve.largest_u_line = curve.u_corrections * std::sqrt(1 / count + farthest * farthest / spread);
  return curve;
}

}  // namespace sigmaray
