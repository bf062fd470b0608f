// A hole, a dot or a bar of known size on a simulated bench, with a plan for it.
#pragma once

#include <cstdint>
#include <string>

#include "acquisition/simulator/bench.h"
#include "inspection/inspector.h"

namespace sigmaray {

// Constants are derived from seeds of this size and above, and judged on smaller ones.
constexpr std::uint64_t kFirstDerivingSeed = 1'000'000;

enum class PartKind { kHole, kDot, kBar };

struct BenchPart {
  PartKind kind = PartKind::kHole;
  double size_px = 0;
  Vec2 centre_px;
  Image image;
  // Its first characteristic is the size. A circle's x, y and roundness follow.
  std::string plan;
  std::string optics;  // the truth about its bench, as a line of a plan

  // Seeds take the three kinds in turn.
  BenchPart(const Bench& bench, std::uint64_t seed);

  // `settings` are lines to put before the plan.
  Result measure(const std::string& settings = {}, const MeasurementContext& context = {}) const;
  // How far toward the bright side the edges of this result lie.
  double offset_px(const Result& result) const;
};

}  // namespace sigmaray
