// Anti-aliased drawing. Pixel (0, 0) covers the square from (0, 0) to (1, 1); y runs down.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

#include "core/vec2.h"
#include "report/raster/raster.h"

namespace sigmaray {

struct Colour {
  std::uint8_t red = 0;
  std::uint8_t green = 0;
  std::uint8_t blue = 0;
  std::uint8_t alpha = 255;  // 255 is opaque
};

// A scale whose lightness rises evenly from 0 to 1, so that it also reads in grey.
Colour scale_colour(double fraction);

// The pixels from (left, top) up to, but without, (right, bottom).
struct Box {
  int left = 0;
  int top = 0;
  int right = 0;
  int bottom = 0;

  int width() const { return right - left; }
  int height() const { return bottom - top; }
};

enum class Anchor { kLeft, kCentre, kRight };

struct TextStyle {
  double size = 14;  // the font's em, in pixels
  Colour colour;
  Anchor anchor = Anchor::kLeft;
};

double text_width(std::string_view text, double size);

// Whatever lies outside the clip box, or is not finite, is not drawn.
class Canvas {
 public:
  Canvas(int width, int height, Colour background);

  Box bounds() const { return {0, 0, raster_.width, raster_.height}; }
  void clip_to(Box box);

  void blend(int x, int y, Colour colour, double coverage = 1);
  void fill(Box box, Colour colour);
  void line(Vec2 from, Vec2 to, double width, Colour colour);  // with round ends
  void polyline(std::span<const Vec2> corners, double width, Colour colour);
  void disc(Vec2 centre, double radius, Colour colour);

  // One line of UTF-8 in DejaVu Sans; `at.y` is the middle of its capitals.
  void text(Vec2 at, std::string_view text, const TextStyle& style);

  Raster take() && { return std::move(raster_); }

 private:
  Raster raster_;
  Box clip_;
};

}  // namespace sigmaray
