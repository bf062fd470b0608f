#include <fmt/core.h>

#include <algorithm>

#include "report/html/svg.h"
#include "report/measurement/html_charts.h"

namespace sigmaray::html {
namespace {

constexpr std::size_t kMaxDrawnPoints = 2000;
constexpr Box kPlotBox{70, 8, 650, 338};

// One scale for x and y, with y up.
Chart chart_around(const Result& result) {
  Vec2 low{HUGE_VAL, HUGE_VAL};
  Vec2 high{-HUGE_VAL, -HUGE_VAL};
  for (const ElementResult& element : result.elements) {
    for (const PointResult& point : element.points) {
      low = {std::min(low.x, point.position.x), std::min(low.y, point.position.y)};
      high = {std::max(high.x, point.position.x), std::max(high.y, point.position.y)};
    }
  }
  const Vec2 middle = 0.5 * (low + high);
  double scale =
      std::max((high.x - low.x) / kPlotBox.width(), (high.y - low.y) / kPlotBox.height());
  if (!(scale > 0)) scale = 0.01;
  const Vec2 half = 0.58 * scale * Vec2{1.0 * kPlotBox.width(), 1.0 * kPlotBox.height()};
  return {kPlotBox, linear_axis(middle.x - half.x, middle.x + half.x, 8),
          linear_axis(middle.y - half.y, middle.y + half.y, 5)};
}

// As far as the points reach; an arc leaves out their widest gap, unless that is one among equals.
std::vector<Vec2> fitted_outline(const ElementResult& element) {
  constexpr int kSteps = 72;
  const Shape& fit = element.fit;
  const bool line = element.kind == ShapeKind::kLine;
  std::vector<double> places;
  for (const PointResult& point : element.points) {
    const Vec2 offset = point.position - fit.centre;
    places.push_back(line ? dot(offset, fit.direction) : std::atan2(offset.y, offset.x));
  }
  std::ranges::sort(places);
  if (line) {
    return {fit.centre + places.front() * fit.direction,
            fit.centre + places.back() * fit.direction};
  }
  const double turn = radians(360);
  double start = places.front();
  double gap = start + turn - places.back();
  for (std::size_t i = 1; i < places.size(); ++i) {
    if (places[i] - places[i - 1] <= gap) continue;
    gap = places[i] - places[i - 1];
    start = places[i];
  }
  const double span = gap < 1.5 * turn / static_cast<double>(places.size()) ? turn : turn - gap;
  std::vector<Vec2> outline(kSteps + 1);
  for (int i = 0; i <= kSteps; ++i) {
    outline[i] = fit.centre + fit.radius * unit_vector(start + span * i / kSteps);
  }
  return outline;
}

}  // namespace

Html points_figure(const Result& result) {
  std::size_t total = 0;
  for (const ElementResult& element : result.elements) total += element.points.size();
  if (total == 0) return {};
  const std::size_t stride = (total - 1) / kMaxDrawnPoints + 1;
  const Chart chart = chart_around(result);
  const auto at = [&](Vec2 point) { return chart.at(point.x, point.y); };
  Svg svg(kPlotBox.right + 25, kPlotBox.bottom + 16);
  svg.axes(chart);
  for (const ElementResult& element : result.elements) {
    if (element.points.empty()) continue;
    if (element.ok() && element.kind != ShapeKind::kPoint) {
      const std::vector<Vec2> outline = fitted_outline(element);
      for (std::size_t i = 1; i < outline.size(); ++i) {
        svg.line(at(outline[i - 1]), at(outline[i]), "fit");
      }
    }
    std::size_t used = 0;
    std::size_t unused = 0;
    for (const PointResult& point : element.points) {
      if (point.status == RayStatus::kOk && element.ok()) {
        if (used++ % stride == 0) svg.circle(at(point.position), 2, "solid neutral");
      } else if (unused++ % stride == 0) {
        svg.cross(at(point.position), 3, "stroke bad");
      }
    }
    const auto top = std::ranges::max_element(
        element.points, {}, [](const PointResult& point) { return point.position.y; });
    svg.text(at(top->position) - Vec2{0, 10}, shortened(element.name, 160, 10.5), Anchor::kCentre,
             "name");
  }
  return figure(
      svg.html("The points and their fits"),
      fmt::format("The points (dots; crosses where not used) and their fits, to scale, "
                  "in {}.{}",
                  symbol_of(result.unit),
                  stride > 1 ? fmt::format(" Shortened: one in {} is drawn.", stride) : ""));
}

}  // namespace sigmaray::html
