// The uncertainty of a curve that is replaced by its least-squares line and left uncorrected, in
// the unit of y.
//
// Assumes: exact x, and corrections that scatter independently and alike about the line.
// Valid: over the points' range. Needs three points or more, with two different x.
// Source: JCGM 100, F.2.4.5, as in Hernla 2008 on uncorrected deviations, with the erratum's
//   divisor n − 2; test suite WorkedBudgets.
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

CalibrationCurve fit_calibration_curve(std::span<const double> x, std::span<const double> y);

}  // namespace sigmaray
