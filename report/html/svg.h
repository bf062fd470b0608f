// Drawings within a page. Lengths are CSS pixels, y runs down; the page's style sheet has the
// looks.
#pragma once

#include <span>
#include <string_view>

#include "core/vec2.h"
#include "report/html/markup.h"
#include "report/raster/chart.h"

namespace sigmaray::html {

// Has about `ticks` round ticks. An empty range is widened.
Axis linear_axis(double from, double to, int ticks);

// What is not finite is not drawn.
class Svg {
 public:
  Svg(double width, double height) : size_{width, height} {}

  void rect(Vec2 corner, Vec2 opposite, std::string_view classes);
  void line(Vec2 from, Vec2 to, std::string_view classes);
  void circle(Vec2 centre, double radius, std::string_view classes);
  void cross(Vec2 centre, double arm, std::string_view classes);
  // Through points that are given in the chart's values.
  void curve(const Chart& chart, std::span<const Vec2> points, std::string_view classes);
  // `at.y` is the middle of the capitals.
  void text(Vec2 at, std::string_view words, Anchor anchor, std::string_view classes = "");
  // The grid, the ticks' labels and the title of x.
  void axes(const Chart& chart);

  Html html(std::string_view description) const;

 private:
  Vec2 size_;
  Html shapes_;
};

}  // namespace sigmaray::html
