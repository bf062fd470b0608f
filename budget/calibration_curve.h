// A curve that is replaced by its least-squares line and left uncorrected (JCGM 100, F.2.4.5).
#pragma once

#include <span>

namespace sigmaray {

struct CalibrationCurve {
  double intercept = 0;
  double slope = 0;
  double dof = 0;             // n − 2
  double u_corrections = 0;   // their scatter about the line
  double u_line = 0;          // root mean square over the points
  double largest_u_line = 0;  // at the outermost point
  double largest_correction = 0;
};

// Needs three points or more, with two different x.
CalibrationCurve fit_calibration_curve(std::span<const double> x, std::span<const double> y);

}  // namespace sigmaray
