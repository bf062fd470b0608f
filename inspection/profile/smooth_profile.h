// A smooth curve through a profile's bins: a Gaussian step plus a penalised cubic spline, by
// weighted least squares. It bridges empty bins, and tells how well the bins fix it.
//
// Assumes: independent pixels of equal noise, and no detail finer than about a width.
// Valid: within 5.5 widths of the middle. Distances t are in widths from there.
// Source: Eilers and Marx 1996, "Flexible smoothing with B-splines and penalties"; test suite
//   EdgeProfile.
#pragma once

#include <span>
#include <utility>

#include "core/linear_algebra.h"
#include "inspection/profile/contour_profile.h"

namespace sigmaray {

class SmoothProfile {
 public:
  static constexpr double kReach = 5.5;

  SmoothProfile(const ContourProfile& profile, double middle_px, double width_px);

  bool ok() const { return coefficients_.size() > 0; }
  double at(double t) const;
  double mean(double from, double to) const;

  struct Band {
    double from = 0;
    double to = 0;
    double weight = 1;
  };
  // The standard uncertainty of a weighted sum of means.
  double u_of(std::span<const Band> bands) const;

 private:
  Eigen::MatrixXd normal_;
  Eigen::VectorXd coefficients_;
};

// The unit step under a Gaussian blur of 1.
double gaussian_step(double t);

}  // namespace sigmaray
