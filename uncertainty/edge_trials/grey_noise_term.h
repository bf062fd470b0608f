// The first Monte Carlo stage: the width of the central 95 % of one edge's positions under grey
// noise, over 3.92, in pixels along the ray.
//
// Assumes: normal noise, independent between samples, on the edge's clean profile.
// Valid: while noise cannot lose the edge, as no trial does. The threshold's window stays in place
//   and its feedback is a factor; the profile fit is taken to first order.
// Source: Weißensee 2011, §5.1.3 and §11.1. The shortcuts are our own; the test suite RayNoise
//   compares them with the whole detector and with simulated frames.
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

// The edge's status is kOk, and there are at least two trials. `stream` tells rays apart.
// Thread-safe.
double grey_noise_term_px(const RayEdge& edge, Criterion criterion, const NormalPool& normals,
                          std::uint64_t stream, int trials);

}  // namespace sigmaray
