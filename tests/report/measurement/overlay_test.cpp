#include "report/measurement/overlay.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "core/error.h"
#include "report/raster/backdrop.h"
#include "report/raster/style.h"
#include "tests/report/sample_result.h"

namespace sigmaray {
namespace {

constexpr Colour kBlack{0, 0, 0};
constexpr Colour kFull{255, 255, 255};

// Of what was drawn white on black, in pixels.
double area_of(const Raster& raster) {
  return std::accumulate(raster.rgb.begin(), raster.rgb.end(), 0.0) / (3 * 255);
}

// The mean place of the pixels of one colour, among the first `rows`.
Vec2 centroid_of(const Raster& raster, Colour colour, int rows) {
  Vec2 sum;
  int count = 0;
  auto pixel = raster.rgb.begin();
  for (int y = 0; y < rows; ++y) {
    for (int x = 0; x < raster.width; ++x, pixel += 3) {
      if (pixel[0] != colour.red || pixel[1] != colour.green || pixel[2] != colour.blue) continue;
      sum += {x + 0.5, y + 0.5};
      ++count;
    }
  }
  return sum / count;
}

// The dark disc that the sample result was measured on.
Image disc_image(int width, int height, int gain = 1) {
  Image image{width, height, {255 * gain, gain}};
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      image.pixels.push_back(gain * (std::hypot(x - 100, y - 80) < 50 ? 40 : 200));
    }
  }
  return image;
}

TEST(Canvas, LineCoversItsAreaAtAnyAngle) {
  for (const double angle_deg : {0.0, 1.0, 30.0, 90.0, 200.0}) {
    Canvas canvas(200, 200, kBlack);
    const Vec2 start{100.3, 99.8};
    canvas.line(start, start + 80 * unit_vector(radians(angle_deg)), 3, kFull);
    EXPECT_NEAR(area_of(std::move(canvas).take()), 80 * 3 + std::numbers::pi * 1.5 * 1.5, 2);
  }
}

TEST(Canvas, DrawsOnlyWithinTheClipBox) {
  Canvas canvas(50, 50, kBlack);
  canvas.clip_to({10, 10, 20, 90});
  canvas.line({-1e12, 15}, {1e12, 15}, 2, kFull);
  canvas.line({NAN, 0}, {15, 30}, 2, kFull);
  canvas.disc({1e300, 30}, 5, kFull);
  canvas.text({15, 1e300}, "far", {14, kFull});
  EXPECT_NEAR(area_of(std::move(canvas).take()), 10 * 2, 0.1);
}

TEST(Canvas, HasTheSignsOfMetrology) {
  const auto drawn = [](std::string_view text) {
    Canvas canvas(40, 40, kBlack);
    canvas.text({5, 20}, text, {20, kFull});
    return std::move(canvas).take();
  };
  for (const char* sign : {"±", "µ", "°", "Ø", "ä", "é", "ř"}) {
    EXPECT_GT(area_of(drawn(sign)), 5) << sign;
    EXPECT_NE(drawn(sign).rgb, drawn("\U0010FFFD").rgb) << sign;  // the box of a missing glyph
  }
}

TEST(Backdrop, PixelLiesWhereItsCoordinatesAreDrawn) {
  Image image{20, 10, {}, std::vector<std::uint16_t>(200)};
  image.pixels[3 * 20 + 7] = 255;
  const Viewport viewport = viewport_for(image.view());
  Canvas canvas(viewport.box.right, viewport.box.bottom, kBlack);
  draw_backdrop(canvas, image.view(), viewport);
  const Vec2 bright = centroid_of(std::move(canvas).take(), {228, 228, 228}, viewport.box.bottom);
  EXPECT_LT(norm(bright - viewport.canvas_from_image({7, 3})), 1e-9);
}

TEST(Overlay, MarksPointsWhereTheyWereFound) {
  constexpr int kZoom = 6;
  constexpr int kRows = 160 * kZoom;  // above the legend
  Result result = test::sample_result();
  result.characteristics.clear();  // their text shares the outliers' colour
  const Raster raster = draw_overlay(disc_image(200, 160).view(), result);
  const Vec2 least = centroid_of(raster, scale_colour(0), kRows);
  const Vec2 largest = centroid_of(raster, scale_colour(1), kRows);
  const Vec2 expected_px = 50 * unit_vector(radians(345)) - Vec2{50, 0};
  EXPECT_LT(norm(largest - least - kZoom * expected_px), 1);
  EXPECT_NEAR(centroid_of(raster, overlay::kOutlier, kRows).x - least.x, kZoom * (44 - 150), 2);
}

TEST(Overlay, LooksTheSameAtAnyDepth) {
  const Result result = test::sample_result();
  EXPECT_TRUE(draw_overlay(disc_image(256, 32).view(), result).rgb ==
              draw_overlay(disc_image(256, 32, 256).view(), result).rgb);
}

TEST(Overlay, StaysLegibleAndBoundedForAnyImageAndPlan) {
  Result result = test::sample_result();
  result.characteristics.resize(500, result.characteristics.front());
  result.characteristics[0].plan.name = result.elements[0].name = std::string(2000, 'W');
  for (const auto& [width, height] : {std::pair{1, 1}, std::pair{256, 32}, std::pair{20000, 3}}) {
    const Raster raster = draw_overlay(disc_image(width, height).view(), result);
    EXPECT_GT(raster.width, 1000);
    EXPECT_LT(raster.rgb.size(), 40'000'000);
  }
}

TEST(Overlay, RefusesAnEmptyImage) { EXPECT_THROW(draw_overlay({}, {}), DataError); }

}  // namespace
}  // namespace sigmaray
