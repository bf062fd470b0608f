// Element names on the overlay's picture.

#include <algorithm>
#include <cmath>
#include <vector>

#include "report/measurement/overlay_parts.h"
#include "report/raster/chart.h"
#include "report/raster/style.h"

namespace sigmaray::overlay {
namespace {

// In units of layout.
constexpr double kLabelSize = 14;
constexpr double kHalfHeight = 11;
constexpr double kLongestText = 240;
constexpr double kClearance = 12;

// A coarse map of what has been drawn on the picture.
class Clutter {
 public:
  Clutter(Box box, double cell)
      : box_(box),
        cell_(cell),
        columns_(static_cast<int>(box.width() / cell) + 1),
        rows_(static_cast<int>(box.height() / cell) + 1),
        weights_(static_cast<std::size_t>(columns_) * rows_) {}

  void add(Vec2 centre, Vec2 half, int weight) {
    for (const std::size_t cell : cells(centre, half)) {
      weights_[cell] = std::max(weights_[cell], weight);
    }
  }

  int under(Vec2 centre, Vec2 half) const {
    int sum = 0;
    for (const std::size_t cell : cells(centre, half)) sum += weights_[cell];
    return sum;
  }

 private:
  int index(double offset, int count) const {
    return static_cast<int>(std::fmin(std::fmax(offset / cell_, 0), count - 1));
  }

  std::vector<std::size_t> cells(Vec2 centre, Vec2 half) const {
    const Vec2 at = centre - Vec2{1.0 * box_.left, 1.0 * box_.top};
    std::vector<std::size_t> found;
    for (int y = index(at.y - half.y, rows_); y <= index(at.y + half.y, rows_); ++y) {
      for (int x = index(at.x - half.x, columns_); x <= index(at.x + half.x, columns_); ++x) {
        found.push_back(static_cast<std::size_t>(y) * columns_ + x);
      }
    }
    return found;
  }

  Box box_;
  double cell_;
  int columns_;
  int rows_;
  std::vector<int> weights_;
};

Clutter clutter_of_rays(const Result& result, const Viewport& viewport, double ui) {
  constexpr int kSteps = 8;  // to either side
  Clutter clutter(viewport.box, 6 * ui);
  for (const ElementResult& element : result.elements) {
    for (const PointResult& point : element.points) {
      for (int step = -kSteps; step <= kSteps; ++step) {
        const Vec2 at_px = point.ray.at(point.ray.reach_px * step / kSteps);
        clutter.add(viewport.canvas_from_image(at_px), {}, step == 0 ? 4 : 1);
      }
    }
  }
  return clutter;
}

struct Spot {
  Vec2 ray_end;
  Vec2 centre;
  double cost = HUGE_VAL;
};

Spot best_spot(const ElementResult& element, Vec2 half, const Clutter& clutter,
               const Viewport& viewport, double ui) {
  constexpr std::size_t kTries = 16;
  const Box& box = viewport.box;
  const std::size_t count = element.points.size();
  // Ties go to the first try: the middle of a line, the upper right of a full circle.
  const std::size_t start = element.kind == ShapeKind::kCircle ? count * 7 / 8 : count / 2;
  Spot best;
  for (const double side : {1.0, -1.0}) {
    for (std::size_t i = 0; i < kTries; ++i) {
      const Ray& ray = element.points[(start + i * count / kTries) % count].ray;
      const Vec2 end = viewport.canvas_from_image(ray.at(side * ray.reach_px));
      const double extent = std::abs(ray.direction.x) * half.x + std::abs(ray.direction.y) * half.y;
      const Vec2 wanted = end + side * (extent + kClearance * ui) * ray.direction;
      const Vec2 centre{std::fmax(std::fmin(wanted.x, box.right - half.x - ui), box.left + half.x),
                        std::fmax(std::fmin(wanted.y, box.bottom - half.y - ui), box.top + half.y)};
      const double cost = clutter.under(centre, half) + norm(centre - wanted) / (4 * ui);
      if (cost < best.cost) best = {end, centre, cost};
    }
  }
  return best;
}

}  // namespace

void draw_labels(Canvas& canvas, const Result& result, const Viewport& viewport, double ui) {
  constexpr int kLabelWeight = 20;
  Clutter clutter = clutter_of_rays(result, viewport, ui);
  for (const ElementResult& element : result.elements) {
    if (element.points.empty()) continue;
    const std::string name = shortened(element.name, kLongestText, kLabelSize);
    const Vec2 half = ui * Vec2{text_width(name, kLabelSize) / 2 + 9, kHalfHeight};
    const Spot spot = best_spot(element, half, clutter, viewport, ui);
    clutter.add(spot.centre, half, kLabelWeight);

    const Vec2 arm{std::max(half.x - half.y, 0.0), 0};
    canvas.line(spot.ray_end, spot.centre, 3 * ui, kPaper);
    canvas.line(spot.ray_end, spot.centre, ui, kInk);
    canvas.line(spot.centre - arm, spot.centre + arm, 2 * half.y, kFaintInk);
    canvas.line(spot.centre - arm, spot.centre + arm, 2 * (half.y - ui), kPaper);
    canvas.text(spot.centre, name,
                {kLabelSize * ui, element.ok() ? kInk : kFailed, Anchor::kCentre});
  }
}

}  // namespace sigmaray::overlay
