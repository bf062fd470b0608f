#include "report/html/svg.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "report/text/rounding.h"

namespace sigmaray::html {
namespace {

bool drawable(Vec2 a, Vec2 b = {}) { return std::isfinite(a.x + a.y + b.x + b.y); }

}  // namespace

Axis linear_axis(double from, double to, int ticks) {
  if (const double least = 1e-12 * std::abs(from); !(to - from > least)) {
    const double half = from == 0 ? 1 : 1e-6 * std::abs(from);
    to = from + half;
    from -= half;
  }
  Axis axis{.from = from, .to = to};
  const double rough = (to - from) / ticks;
  const double power = std::pow(10.0, std::floor(std::log10(rough)));
  const double lead = rough / power;
  const double step = power * (lead < 1.5 ? 1 : lead < 3 ? 2 : lead < 7 ? 5 : 10);
  for (int i = 0; i <= 2 * ticks; ++i) {
    const double value = (std::ceil(from / step) + i) * step;
    if (value <= to) axis.ticks.push_back({value, format_decimals(value, decimals_for(step, 1))});
  }
  return axis;
}

void Svg::rect(Vec2 corner, Vec2 opposite, std::string_view classes) {
  if (!drawable(corner, opposite)) return;
  shapes_ += Html::element("rect",
                           {{"class", classes},
                            {"x", std::min(corner.x, opposite.x)},
                            {"y", std::min(corner.y, opposite.y)},
                            {"width", std::abs(opposite.x - corner.x)},
                            {"height", std::abs(opposite.y - corner.y)}},
                           {});
}

void Svg::line(Vec2 from, Vec2 to, std::string_view classes) {
  if (!drawable(from, to)) return;
  shapes_ += Html::element(
      "line", {{"class", classes}, {"x1", from.x}, {"y1", from.y}, {"x2", to.x}, {"y2", to.y}}, {});
}

void Svg::circle(Vec2 centre, double radius, std::string_view classes) {
  if (!drawable(centre, {radius, 0})) return;
  shapes_ += Html::element(
      "circle", {{"class", classes}, {"cx", centre.x}, {"cy", centre.y}, {"r", radius}}, {});
}

void Svg::cross(Vec2 centre, double arm, std::string_view classes) {
  for (const Vec2 half : {Vec2{arm, arm}, Vec2{arm, -arm}}) {
    line(centre - half, centre + half, classes);
  }
}

void Svg::curve(const Chart& chart, std::span<const Vec2> points, std::string_view classes) {
  std::string places;
  for (const Vec2 point : points) {
    const Vec2 at = chart.at(point.x, point.y);
    if (drawable(at)) places += fmt::format("{:.1f},{:.1f} ", at.x, at.y);
  }
  shapes_ += Html::element("polyline", {{"class", classes}, {"points", places}}, {});
}

void Svg::text(Vec2 at, std::string_view words, Anchor anchor, std::string_view classes) {
  constexpr std::array kAnchors{"start", "middle", "end"};
  if (!drawable(at)) return;
  shapes_ += Html::element("text",
                           {{"class", classes},
                            {"x", at.x},
                            {"y", at.y + 3.2},
                            {"text-anchor", kAnchors.at(static_cast<std::size_t>(anchor))}},
                           words);
}

void Svg::axes(const Chart& chart) {
  for (const auto& [value, label] : chart.x.ticks) {
    const Vec2 foot = chart.at(value, chart.y.from);
    line(foot + Vec2{0, 3}, chart.at(value, chart.y.to), "grid");
    text(foot + Vec2{0, 9}, label, Anchor::kCentre);
  }
  for (const auto& [value, label] : chart.y.ticks) {
    const Vec2 foot = chart.at(chart.x.from, value);
    line(foot, chart.at(chart.x.to, value), "grid");
    text(foot - Vec2{4, 0}, label, Anchor::kRight);
  }
  line(chart.at(chart.x.from, chart.y.from), chart.at(chart.x.to, chart.y.from), "grid");
  if (chart.x.title.empty()) return;
  text({(chart.box.left + chart.box.right) / 2.0, chart.box.bottom + 21.0}, chart.x.title,
       Anchor::kCentre);
}

Html Svg::html(std::string_view description) const {
  return Html::element("svg",
                       {{"role", "img"},
                        {"aria-label", description},
                        {"width", size_.x},
                        {"viewBox", fmt::format("0 0 {:.0f} {:.0f}", size_.x, size_.y)}},
                       shapes_);
}

}  // namespace sigmaray::html
