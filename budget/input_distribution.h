// The distribution of a budget's input, scaled to mean 0 and variance 1.
//
// Assumes: symmetry. A trapezoid is the sum of two independent rectangles.
// Valid: for a beta from 0, the triangle, to 1, the rectangle; this is not checked here.
// Source: closed forms; test suites Budget and WorkedBudgets.
#pragma once

#include <optional>
#include <string_view>

#include "uncertainty/sampling/distribution.h"

namespace sigmaray {

struct InputShape {
  Distribution distribution = Distribution::kNormal;
  std::optional<double> beta;  // makes the rectangle a trapezoid: its top over its base

  static InputShape trapezoid(double top_per_base) {
    return {Distribution::kRectangular, top_per_base};
  }

  bool operator==(const InputShape&) const = default;
  bool is_normal() const { return distribution == Distribution::kNormal; }
  std::string_view name() const;
  double limit_per_u() const;
  double kurtosis() const;
  double quantile(double share) const;  // not for the normal
  double from_normal(double z) const;   // the draw of the same rank as the normal draw z
};

// The share of a trapezoid of variance 1 that lies above x.
double trapezoid_tail(double beta, double x);

}  // namespace sigmaray
