// When Monte Carlo trials may stop: once twice the standard error, over the batches, of the mean,
// of u and of the central interval's ends is within the numerical tolerance.
//
// Assumes: independent batches of one size, from a distribution that has a variance.
// Valid: from four batches on; fewer never count as settled.
// Source: JCGM 101, 7.9; test suite Intervals.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace sigmaray {

// Half a unit in the last of `digits` significant digits of u.
double numerical_tolerance(double u, int digits);

class StoppingRule {
 public:
  void add_batch(std::span<const float> trials, double coverage);

  bool settled(int digits) const;

 private:
  std::array<std::vector<double>, 4> batches_;  // mean, u, lower end, upper end
};

}  // namespace sigmaray
