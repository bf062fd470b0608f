#include "report/raster/chart.h"

#include <array>
#include <cmath>

#include "report/raster/style.h"
#include "report/text/printable.h"
#include "report/text/rounding.h"

namespace sigmaray {
namespace {

// Within a decade; the fewer, the more decades there are.
std::vector<double> tick_steps(double decades) {
  if (decades < 0.7) return {1, 1.5, 2, 3, 4, 5, 6, 8};
  if (decades < 1.3) return {1, 2, 3, 5};
  if (decades < 2.5) return {1, 3};
  return {1};
}

}  // namespace

double Axis::fraction(double value) const {
  return logarithmic ? std::log(value / from) / std::log(to / from) : (value - from) / (to - from);
}

Axis log_axis(double from, double to, std::string title) {
  constexpr double kMaxDecadeTicks = 6;
  Axis axis{.from = from, .to = to, .logarithmic = true, .title = std::move(title)};
  const double decades = std::log10(to / from);
  const int stride = static_cast<int>(std::ceil(decades / kMaxDecadeTicks));
  for (int power = static_cast<int>(std::floor(std::log10(from))); power <= std::log10(to);
       power += stride) {
    for (const double step : tick_steps(decades)) {
      const double value = step * std::pow(10.0, power);
      if (value < from || value > to) continue;
      axis.ticks.push_back({value, format_significant(value, step == std::floor(step) ? 1 : 2)});
    }
  }
  return axis;
}

Axis category_axis(const std::vector<std::string>& labels) {
  Axis axis{.from = static_cast<double>(labels.size()) - 0.5, .to = -0.5};
  for (const std::string& label : labels) {
    axis.ticks.push_back({static_cast<double>(axis.ticks.size()), label});
  }
  return axis;
}

Vec2 Chart::at(double x_value, double y_value) const {
  return {box.left + x.fraction(x_value) * box.width(),
          box.bottom - y.fraction(y_value) * box.height()};
}

void Chart::draw_axes(Canvas& canvas, double text_size) const {
  using overlay::kFaintInk, overlay::kInk, overlay::kRule;
  for (const Tick& tick : x.ticks) {
    const Vec2 foot = at(tick.value, y.from);
    canvas.line(foot, at(tick.value, y.to), 1, kRule);
    canvas.text(foot + Vec2{0, text_size}, tick.label, {text_size, kFaintInk, Anchor::kCentre});
  }
  for (const Tick& tick : y.ticks) {
    const Vec2 foot = at(x.from, tick.value);
    canvas.line(foot, at(x.to, tick.value), 1, kRule);
    canvas.text(foot - Vec2{text_size / 2, 0}, tick.label, {text_size, kFaintInk, Anchor::kRight});
  }
  const Vec2 top_left = at(x.from, y.to);
  canvas.polyline(
      std::array{top_left, at(x.to, y.to), at(x.to, y.from), at(x.from, y.from), top_left}, 1.2,
      kFaintInk);
  canvas.text({(box.left + box.right) / 2.0, box.bottom + 2.7 * text_size}, x.title,
              {text_size, kInk, Anchor::kCentre});
  canvas.text(top_left - Vec2{0, text_size}, y.title, {text_size, kInk});
}

std::string shortened(const std::string& text, double max_width, double text_size) {
  const auto width_of = [text_size](std::string_view part) { return text_width(part, text_size); };
  if (width_of(text) <= max_width) return text;
  return wrap(text, max_width - width_of("…"), width_of).front() + "…";
}

}  // namespace sigmaray
