// The frame of a chart: scales, ticks, grid and titles.
#pragma once

#include <string>
#include <vector>

#include "report/raster/canvas.h"

namespace sigmaray {

struct Tick {
  double value = 0;
  std::string label;
};

// Runs from `from`, at the left or the bottom, to `to`.
struct Axis {
  double from = 0;
  double to = 1;
  bool logarithmic = false;
  std::vector<Tick> ticks;
  std::string title;

  double fraction(double value) const;
};

// Has round ticks. Needs 0 < from < to.
Axis log_axis(double from, double to, std::string title);

// The i-th label stands at the value i, the first at the far end: on top, for a y axis.
Axis category_axis(const std::vector<std::string>& labels);

struct Chart {
  Box box;
  Axis x;
  Axis y;

  Vec2 at(double x_value, double y_value) const;

  // Labels and titles lie outside the box; the title of y stands above it.
  void draw_axes(Canvas& canvas, double text_size) const;
};

// Ends in an ellipsis where the text had to be cut.
std::string shortened(const std::string& text, double max_width, double text_size);

}  // namespace sigmaray
