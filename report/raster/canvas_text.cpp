// The canvas's text. stb_truetype reads only the font that the build embeds.
#include <cmath>
#include <vector>

#include "report/raster/canvas.h"
#include "report/text/printable.h"

#define STBTT_STATIC
#ifndef __clang_analyzer__  // the library's inside is not ours to lint
#define STB_TRUETYPE_IMPLEMENTATION
#endif
#include <stb_truetype.h>

// NOLINTNEXTLINE(modernize-avoid-c-arrays): defined in C, and only the build knows its size.
extern "C" const unsigned char sigmaray_font_data[];

namespace sigmaray {
namespace {

constexpr double kCapitalHeightEm = 0.73;

const stbtt_fontinfo* font() {
  static const stbtt_fontinfo kFont = [] {
    stbtt_fontinfo info{};
    stbtt_InitFont(&info, sigmaray_font_data, 0);
    return info;
  }();
  return &kFont;
}

float scale_for(double size) {
  return stbtt_ScaleForMappingEmToPixels(font(), static_cast<float>(size));
}

int glyph_of(char32_t code) { return stbtt_FindGlyphIndex(font(), static_cast<int>(code)); }

double advance_of(int glyph, double scale) {
  int advance = 0;
  stbtt_GetGlyphHMetrics(font(), glyph, &advance, nullptr);
  return advance * scale;
}

void draw_glyph(Canvas& canvas, int glyph, float scale, Vec2 pen, Colour colour) {
  const auto column = static_cast<int>(std::floor(pen.x));
  const auto baseline = static_cast<int>(std::lround(pen.y));
  const auto shift = static_cast<float>(pen.x - column);
  Box box;
  stbtt_GetGlyphBitmapBoxSubpixel(font(), glyph, scale, scale, shift, 0, &box.left, &box.top,
                                  &box.right, &box.bottom);
  std::vector<unsigned char> coverage(static_cast<std::size_t>(box.width()) * box.height());
  if (coverage.empty()) return;
  stbtt_MakeGlyphBitmapSubpixel(font(), coverage.data(), box.width(), box.height(), box.width(),
                                scale, scale, shift, 0, glyph);
  auto next = coverage.begin();
  for (int y = box.top; y < box.bottom; ++y) {
    for (int x = box.left; x < box.right; ++x) {
      canvas.blend(column + x, baseline + y, colour, *next++ / 255.0);
    }
  }
}

}  // namespace

double text_width(std::string_view text, double size) {
  const float scale = scale_for(size);
  double width = 0;
  for (const char32_t code : printable_code_points(text)) {
    width += advance_of(glyph_of(code), scale);
  }
  return width;
}

void Canvas::text(Vec2 at, std::string_view text, const TextStyle& style) {
  const float scale = scale_for(style.size);
  Vec2 pen{at.x, at.y + kCapitalHeightEm * style.size / 2};
  if (style.anchor != Anchor::kLeft) {
    pen.x -= text_width(text, style.size) * (style.anchor == Anchor::kCentre ? 0.5 : 1);
  }
  const double margin = 2 * style.size;
  for (const char32_t code : printable_code_points(text)) {
    const int glyph = glyph_of(code);
    if (pen.x > clip_.left - margin && pen.x < clip_.right + margin && pen.y > clip_.top - margin &&
        pen.y < clip_.bottom + margin) {
      draw_glyph(*this, glyph, scale, pen, style.colour);
    }
    pen.x += advance_of(glyph, scale);
  }
}

}  // namespace sigmaray
