// Each of these derives some of the constants that reach U, from simulated scenes that no test
// uses.
#pragma once

#include <cmath>
#include <numeric>
#include <span>
#include <string>
#include <vector>

namespace sigmaray {

struct Derived {
  std::string name;  // the file, and the constant in it
  double value = 0;
};

using Derivation = std::vector<Derived> (*)(int scenes);

// `scenes` is the number for each bench.
std::vector<Derived> derive_curvature(int scenes);
std::vector<Derived> derive_unknown_bench(int scenes);
std::vector<Derived> derive_coherence(int scenes);
std::vector<Derived> derive_clipping(int scenes);
std::vector<Derived> derive_pixel_pull(int scenes);
std::vector<Derived> derive_criterion(int scenes);

inline double rms(std::span<const double> values) {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                   static_cast<double>(values.size()));
}

}  // namespace sigmaray
