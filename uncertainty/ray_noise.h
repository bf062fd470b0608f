// The first Monte Carlo stage: what grey noise does to one ray's edge.
#pragma once

#include <cstdint>
#include <vector>

#include "edge/ray_edge.h"

namespace sigmaray {

// Ready-made standard normals. Rays share them for their own u, never for the draws in a fit.
class NormalPool {
 public:
  explicit NormalPool(std::uint64_t seed);

  std::uint64_t seed() const { return seed_; }
  const std::vector<float>& values() const { return values_; }

 private:
  std::uint64_t seed_;
  std::vector<float> values_;
};

// Adds noise to the edge's samples and detects it again, `trials` times. Returns the width of the
// central 95 % of the positions over 3.92, in pixels. `stream` tells rays apart. Thread-safe.
double grey_noise_term_px(const RayEdge& edge, Criterion criterion, const NormalPool& normals,
                          std::uint64_t stream, int trials);

}  // namespace sigmaray
