#include "inspection/studies/edge_probes.h"

#include <fmt/core.h>

#include <algorithm>

namespace sigmaray {
namespace {

constexpr int kProbeSearchPx = 10;  // holds an edge with a blur of up to 3 px
constexpr int kProbeCellPx = 12;    // rays this far apart share few pixels
constexpr std::size_t kMaxProbes = 100;
constexpr double kMinProbeStep = 10;  // in standard deviations of a pixel's noise

struct Probe {
  Vec2 at_px;
  Vec2 step;  // of the stored value over four pixels, in x and in y
};

Probe steepest_in_cell(const ImageView& image, int left, int top) {
  Probe best;
  for (int y = top; y < top + kProbeCellPx; y += 2) {
    for (int x = left; x < left + kProbeCellPx; x += 2) {
      const Vec2 step{1.0 * image.at(x + 2, y) - image.at(x - 2, y),
                      1.0 * image.at(x, y + 2) - image.at(x, y - 2)};
      if (dot(step, step) > dot(best.step, best.step)) best = {{1.0 * x, 1.0 * y}, step};
    }
  }
  return best;
}

}  // namespace

Plan edge_probes(const Plan& like, const ImageView& image, const NoiseCurve& noise) {
  constexpr int kMargin = kProbeSearchPx + 2;
  std::vector<Probe> probes;
  double steepest = 0;
  for (int top = kMargin; top + kProbeCellPx + kMargin <= image.height; top += kProbeCellPx) {
    for (int left = kMargin; left + kProbeCellPx + kMargin <= image.width; left += kProbeCellPx) {
      const Probe probe = steepest_in_cell(image, left, top);
      const int level = image.at(static_cast<int>(probe.at_px.x), static_cast<int>(probe.at_px.y));
      if (norm(probe.step) < kMinProbeStep * std::sqrt(noise.variance_at(level))) continue;
      probes.push_back(probe);
      steepest = std::max(steepest, norm(probe.step));
    }
  }
  // Weaker ones are mostly the flanks of edges in the next cell, and texture.
  std::erase_if(probes, [&](const Probe& probe) { return norm(probe.step) < steepest / 3; });
  Plan plan{.bits = like.bits, .criterion = like.criterion};
  for (std::size_t i = 0; i < probes.size(); i += 1 + probes.size() / kMaxProbes) {
    ElementPlan& element =
        plan.elements.emplace_back(ElementPlan{.name = fmt::format("probe {}", i),
                                               .kind = ShapeKind::kPoint,
                                               .centre_px = probes[i].at_px,
                                               .direction = normalized(probes[i].step),
                                               .search_px = kProbeSearchPx,
                                               .rays = 1});
    element.edge.criterion = like.criterion;
  }
  return plan;
}

}  // namespace sigmaray
