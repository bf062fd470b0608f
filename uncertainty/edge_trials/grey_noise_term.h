// The first Monte Carlo stage: what grey noise does to one ray's edge.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "edge/ray_edge.h"

namespace sigmaray {

constexpr double kRayCoverage = 0.95;
constexpr double kRayWidthInSd = 3.92;  // of that central interval, in a normal distribution

// Ready-made standard normals. Rays share them for their own u, never for the draws in a fit.
class NormalPool {
 public:
  explicit NormalPool(std::uint64_t seed);

  std::uint64_t seed() const { return seed_; }
  // They go round in a ring: the last few thousand repeat the first.
  std::span<const float> values() const;

 private:
  struct Storage;

  std::uint64_t seed_;
  std::shared_ptr<const Storage> storage_;
};

// Adds noise to the edge's samples and detects it again, `trials` times. Returns the width of the
// central 95 % of the positions over 3.92, in pixels. `stream` tells rays apart. Thread-safe.
// The edge's status is kOk, and there are at least two trials.
double grey_noise_term_px(const RayEdge& edge, Criterion criterion, const NormalPool& normals,
                          std::uint64_t stream, int trials);

}  // namespace sigmaray
