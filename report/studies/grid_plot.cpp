#include "report/studies/grid_plot.h"

#include <fmt/core.h>

#include <algorithm>

#include "report/raster/chart.h"
#include "report/raster/style.h"

namespace sigmaray {
namespace {

using overlay::kFaintInk, overlay::kInk, overlay::kPaper;

constexpr double kPanelSide = 720;
constexpr int kLeft = 80;
constexpr int kTop = 140;
constexpr int kBelow = 120;
constexpr double kGridText = 16;
constexpr double kMinSpacing = 14;  // between arrows, which are thinned out to keep it
constexpr Colour kArrow{30, 100, 200};

// The largest of 1, 2 and 5 times a power of ten that does not exceed the value.
double round_down(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  return power * (value >= 5 * power ? 5 : value >= 2 * power ? 2 : 1);
}

Axis pixel_axis(int from, int to, double tick_step, std::string title) {
  Axis axis{.from = 1.0 * from, .to = 1.0 * to, .title = std::move(title)};
  for (int i = 0; i * tick_step <= std::max(from, to); ++i) {
    axis.ticks.push_back({i * tick_step, fmt::format("{:g}", i * tick_step)});
  }
  return axis;
}

void draw_arrow(Canvas& canvas, Vec2 from, Vec2 shaft) {
  const Vec2 tip = from + shaft;
  canvas.line(from, tip, 1.2, kArrow);
  const Vec2 barb = std::min(0.4, 4 / norm(shaft)) * shaft;
  for (const double side : {-0.5, 0.5}) {
    canvas.line(tip, tip - barb + side * perpendicular(barb), 1.2, kArrow);
  }
}

// Keeps each dot that is not too near one kept before.
std::vector<DotResidual> thinned(const std::vector<DotResidual>& residuals, double spacing_px) {
  std::vector<DotResidual> kept;
  for (const DotResidual& residual : residuals) {
    const auto near = [&](const DotResidual& other) {
      return norm(other.centre_px - residual.centre_px) < spacing_px;
    };
    if (std::none_of(kept.rbegin(), kept.rend(), near)) kept.push_back(residual);
  }
  return kept;
}

struct Panel {
  std::string_view title;
  GridResiduals summary;
  Vec2 DotResidual::*residual;
};

void draw_panel(Canvas& canvas, Box box, const Panel& panel, const GridCalibration& grid,
                const std::vector<DotResidual>& shown, std::span<const Vec2> strays_px) {
  const double tick_step = round_down(std::max(grid.image_width, grid.image_height) / 4.0);
  const Chart chart{box, pixel_axis(0, grid.image_width, tick_step, "x (px)"),
                    pixel_axis(grid.image_height, 0, tick_step, "y (px)")};
  chart.draw_axes(canvas, kGridText);
  canvas.text({1.0 * box.left, kTop - 58},
              fmt::format("{}: {:.3f} px rms, {:.3f} px at most", panel.title, panel.summary.rms_px,
                          panel.summary.largest_px),
              {18, kInk});

  const double spacing = std::sqrt(box.width() * box.height() / static_cast<double>(shown.size()));
  const double typical_px = std::max(panel.summary.rms_px, 1e-4);
  const double gain = 0.6 * std::min(spacing, 40.0) / typical_px;
  for (const DotResidual& residual : shown) {
    const Vec2 at = chart.at(residual.centre_px.x, residual.centre_px.y);
    draw_arrow(canvas, at, gain * (residual.*panel.residual));
    canvas.disc(at, 1.3, kInk);
  }
  for (const Vec2 stray : strays_px) overlay::mark_failed(canvas, chart.at(stray.x, stray.y), 4);

  const double key_px = round_down(5 * typical_px);
  const Vec2 key{1.0 * box.left, box.bottom + 80.0};
  draw_arrow(canvas, key, {gain * key_px, 0});
  std::string note = fmt::format("{:g} px", key_px);
  if (!strays_px.empty()) note += fmt::format(".  Crosses: {} left out", strays_px.size());
  canvas.text(key + Vec2{gain * key_px + 10, 0}, note, {kGridText, kFaintInk});
}

}  // namespace

Raster draw_grid_residuals(const GridFit& fit) {
  const GridCalibration& grid = fit.calibration;
  const double zoom = kPanelSide / std::max(grid.image_width, grid.image_height);
  const int width = static_cast<int>(std::ceil(zoom * grid.image_width));
  const int bottom = kTop + static_cast<int>(std::ceil(zoom * grid.image_height));
  const int column = static_cast<int>(kPanelSide) + kLeft;
  const std::vector<DotResidual> shown = thinned(fit.residuals, kMinSpacing / zoom);

  Canvas canvas(2 * column + kLeft / 2, bottom + kBelow, kPaper);
  std::string title = fmt::format("Distances of {} dots from a perfect grid", grid.dots);
  if (shown.size() < fit.residuals.size()) title += fmt::format(" ({} drawn)", shown.size());
  canvas.text({kLeft, 38}, title, {24, kInk});
  draw_panel(canvas, {kLeft, kTop, kLeft + width, bottom},
             {"With scale alone", grid.before, &DotResidual::before_px}, grid, shown, {});
  draw_panel(canvas, {kLeft + column, kTop, kLeft + column + width, bottom},
             {"Calibrated", grid.after, &DotResidual::after_px}, grid, shown, fit.strays_px);
  return std::move(canvas).take();
}

}  // namespace sigmaray
