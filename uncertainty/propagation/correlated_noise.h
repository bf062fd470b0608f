// Writes the noise of points that share pixels as sums of independent draws of variance 1.
//
// Assumes: normal noise, which its correlations describe in full.
// Valid: for a positive semidefinite matrix. Where points overlap, its diagonal is raised by 1e-4
//   and weights below 1e-4 are dropped. Correlations that cannot hold together throw DataError.
// Source: a sparse Cholesky factor, by Eigen; test suites Propagation and Accuracy.
#pragma once

#include <cstdint>
#include <vector>

#include "features/footprint.h"

namespace sigmaray {

struct NoiseFactor {
  struct Entry {
    std::uint32_t point = 0;
    std::uint32_t draw = 0;
    double weight = 0;
  };

  std::size_t draws = 0;
  std::vector<Entry> entries;
};

NoiseFactor factor_noise(const SharedNoise& shared, std::size_t points);

}  // namespace sigmaray
