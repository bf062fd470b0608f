// The stopping rule of the adaptive Monte Carlo procedure (JCGM 101, 7.9).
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

  // Whether mean, u and the interval's ends, averaged over the batches, are all settled.
  bool settled(int digits) const;

 private:
  std::array<std::vector<double>, 4> batches_;  // mean, u, lower end, upper end
};

}  // namespace sigmaray
