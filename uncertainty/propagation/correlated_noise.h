// Writes the noise of points that share pixels as sums of independent draws.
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

// A sparse Cholesky factor. Throws DataError for correlations that cannot hold together.
NoiseFactor factor_noise(const SharedNoise& shared, std::size_t points);

}  // namespace sigmaray
