#include "report/raster/canvas.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <opencv2/imgproc.hpp>

namespace sigmaray {
namespace {

std::uint8_t mix(std::uint8_t from, std::uint8_t to, double share) {
  return static_cast<std::uint8_t>(std::lrint(from + (to - from) * share));
}

// The pixel that holds `position`, or the nearest from `low` to `high`.
int pixel_within(double position, int low, int high) {
  return static_cast<int>(std::fmin(std::fmax(std::floor(position), low), high));
}

}  // namespace

Colour scale_colour(double fraction) {
  static const cv::Mat3b kViridis = [] {
    cv::Mat1b ramp(1, 256);
    std::iota(ramp.begin(), ramp.end(), 0);
    cv::Mat colours;
    cv::applyColorMap(ramp, colours, cv::COLORMAP_VIRIDIS);
    return colours;
  }();
  const cv::Vec3b& bgr = kViridis(cvRound(255 * std::fmin(std::fmax(fraction, 0), 1)));
  return {bgr[2], bgr[1], bgr[0]};
}

Canvas::Canvas(int width, int height, Colour background)
    : raster_{width, height, std::vector<std::uint8_t>(std::size_t{3} * width * height)},
      clip_(bounds()) {
  fill(clip_, background);
}

void Canvas::clip_to(Box box) {
  clip_ = {std::max(box.left, 0), std::max(box.top, 0), std::min(box.right, raster_.width),
           std::min(box.bottom, raster_.height)};
}

void Canvas::blend(int x, int y, Colour colour, double coverage) {
  if (x < clip_.left || x >= clip_.right || y < clip_.top || y >= clip_.bottom) return;
  if (!(coverage > 0)) return;
  const double share = std::min(coverage, 1.0) * (colour.alpha / 255.0);
  std::uint8_t* pixel = &raster_.rgb[3 * (static_cast<std::size_t>(y) * raster_.width + x)];
  pixel[0] = mix(pixel[0], colour.red, share);
  pixel[1] = mix(pixel[1], colour.green, share);
  pixel[2] = mix(pixel[2], colour.blue, share);
}

void Canvas::fill(Box box, Colour colour) {
  for (int y = std::max(box.top, clip_.top); y < std::min(box.bottom, clip_.bottom); ++y) {
    for (int x = std::max(box.left, clip_.left); x < std::min(box.right, clip_.right); ++x) {
      blend(x, y, colour);
    }
  }
}

void Canvas::line(Vec2 from, Vec2 to, double width, Colour colour) {
  const Vec2 span = to - from;
  const double length_squared = dot(span, span);
  if (!std::isfinite(length_squared + width)) return;
  const double reach = width / 2 + 0.5;
  const int top = pixel_within(std::min(from.y, to.y) - reach, clip_.top, clip_.bottom);
  const int bottom = pixel_within(std::max(from.y, to.y) + reach + 1, clip_.top, clip_.bottom);
  for (int y = top; y < bottom; ++y) {
    // Only the stretch of the line within `reach` of this row can touch it.
    const auto x_at = [&](double height, double if_level) {
      return from.x +
             span.x * (span.y == 0 ? if_level : std::clamp((height - from.y) / span.y, 0.0, 1.0));
    };
    const auto [low, high] = std::minmax({x_at(y + 0.5 - reach, 0), x_at(y + 0.5 + reach, 1)});
    const int right = pixel_within(high + reach + 1, clip_.left, clip_.right);
    for (int x = pixel_within(low - reach, clip_.left, clip_.right); x < right; ++x) {
      const Vec2 offset = Vec2{x + 0.5, y + 0.5} - from;
      const double along =
          length_squared > 0 ? std::clamp(dot(offset, span) / length_squared, 0.0, 1.0) : 0;
      blend(x, y, colour, std::min(reach - norm(offset - along * span), width));
    }
  }
}

void Canvas::polyline(std::span<const Vec2> corners, double width, Colour colour) {
  for (std::size_t i = 1; i < corners.size(); ++i) line(corners[i - 1], corners[i], width, colour);
}

void Canvas::disc(Vec2 centre, double radius, Colour colour) {
  line(centre, centre, 2 * radius, colour);
}

}  // namespace sigmaray
