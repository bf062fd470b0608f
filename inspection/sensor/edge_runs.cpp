#include "inspection/sensor/edge_runs.h"

#include <algorithm>

namespace sigmaray {
namespace {

constexpr int kSideRuns = 2;

}  // namespace

EdgeRuns::EdgeRuns(const ImageView& image, std::span<const Contour> contours) {
  constexpr std::size_t kRays = 100;
  constexpr std::size_t kMinRaysAContour = 4;
  std::vector<std::size_t> sizes;
  for (const Contour& contour : contours) {
    if (!contour.failure.empty()) continue;
    const std::size_t rays = contour.hints.size();
    const std::size_t taken = std::min(rays, std::max(kMinRaysAContour, kRays / contours.size()));
    const Ray* last = nullptr;
    for (std::size_t i = 0; i < taken; ++i) {
      const EdgeHint& hint = contour.hints[i * rays / taken];
      // Closer rays would read the same pixels again.
      if (last != nullptr && norm(hint.ray.origin_px - last->origin_px) < 2 * kSideRuns + 1)
        continue;
      last = &hint.ray;
      read(image, hint, sizes);
    }
  }
  for (std::size_t first = 0; const std::size_t size : sizes) {
    runs_.push_back(EdgeRun(values_).subspan(first, size));
    first += size;
  }
}

void EdgeRuns::read(const ImageView& image, const EdgeHint& hint, std::vector<std::size_t>& sizes) {
  if (hint.status != RayStatus::kOk) return;
  const bool in_rows = std::abs(hint.ray.direction.x) >= std::abs(hint.ray.direction.y);
  const auto along_first = [&](Vec2 v) { return in_rows ? v : Vec2{v.y, v.x}; };
  const Vec2 edge = along_first(hint.ray.at(hint.transition.offset_px));
  const Vec2 normal = along_first(hint.ray.direction);
  const Vec2 size = along_first({1.0 * image.width, 1.0 * image.height});
  const auto reach = [&](double gap_px) {
    return static_cast<int>(std::min(3.5 * hint.transition.blur_px + 4, gap_px / 2) /
                            std::abs(normal.x));
  };
  const bool rises = hint.transition.height > 0;
  const int dark = reach(rises ? hint.gap_before_px : hint.gap_after_px);
  const int bright = reach(rises ? hint.gap_after_px : hint.gap_before_px);
  if (std::min(dark, bright) <= static_cast<int>(kPlateauPixels)) return;
  const int way = (normal.x > 0) == rises ? 1 : -1;
  for (int side = -kSideRuns; side <= kSideRuns; ++side) {
    const int line = static_cast<int>(std::lround(edge.y)) + side;
    const auto middle =
        static_cast<int>(std::lround(edge.x - (line - edge.y) * normal.y / normal.x));
    const auto [low, high] = std::minmax({middle - way * dark, middle + way * bright});
    if (std::min(line, low) < 0 || line >= size.y || high >= size.x) continue;
    for (int k = -dark; k <= bright; ++k) {
      const int along = middle + way * k;
      values_.push_back(in_rows ? image.at(along, line) : image.at(line, along));
    }
    sizes.push_back(dark + bright + 1);
  }
}

void EdgeRuns::mirror() {
  for (int& value : values_) value = -value;
  for (const EdgeRun run : runs_)
    std::ranges::reverse(std::span(values_).subspan(run.data() - values_.data(), run.size()));
}

double plateau_level(EdgeRun plateau) { return (plateau[0] + plateau[1] + plateau[2]) / 3.0; }

}  // namespace sigmaray
