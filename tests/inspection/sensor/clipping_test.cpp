#include <random>

#include "core/transformed.h"
#include "tests/inspection/sensor/sensor_bench.h"

namespace sigmaray::test {
namespace {

using testing::Contains;
using testing::IsEmpty;
using testing::Not;

void expect_clipping_counted(const Result& result, double truth) {
  EXPECT_THAT(codes_of(result), Contains("clipped"));
  EXPECT_NEAR(diameter_in(result).value, truth, diameter_in(result).expanded);
}

auto held_within(double floor, double ceiling) {
  return [=](double grey, int, int) { return std::clamp(grey, floor, ceiling); };
}

TEST(Clipping, IsFoundInSavedFrames) {
  for (const char* name : {"video-1.3.png", "s254-1.3.png", "ff-1.3.png", "stamp-1.3.png"}) {
    SCOPED_TRACE(name);
    expect_clipping_counted(measure_image(hole_plan(), sensor_case(name)), 120);
  }
  expect_clipping_counted(measure_image(hole_plan("", 64, 35), sensor_case("clipped.png")), 70);
}

TEST(Clipping, IsFoundAtAnyLevelAndDepth) {
  for (const double ceiling : {100.0, 235.0, 253.0}) {
    for (const double exposure : {1.05, 1.3}) {
      for (const int bits : {8, 16}) {
        SCOPED_TRACE(fmt::format("{} {} {}", ceiling, exposure, bits));
        const SensorBench bench{
            .habit = held_within(0, ceiling), .light_grey = exposure * ceiling, .bits = bits};
        expect_clipping_counted(bench.measure(), 120);
      }
    }
  }
}

TEST(Clipping, IsFoundAtARaisedBlack) {
  expect_clipping_counted(SensorBench{.habit = held_within(30, 255)}.measure(), 120);
}

TEST(Clipping, IsFoundUnderAFlatFieldOrAnAnalogueCamerasNoise) {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  const auto smooth = [](double grey, int x, int) {
    return std::min(grey, 255.0) * (0.85 + 3e-6 * square(x - 80));
  };
  const auto analogue = [&](double grey, int, int) {
    return std::min(grey, 250.0) + 0.7 * normal(random);
  };
  expect_clipping_counted(SensorBench{.habit = smooth, .light_grey = 330}.measure(), 120);
  expect_clipping_counted(SensorBench{.habit = analogue, .light_grey = 330}.measure(), 120);
}

TEST(Clipping, NoiseFramesShowAPlateauThatNeverChanges) {
  // Too slight an overexposure for a corner to show under this pattern.
  const auto patterned = [](double grey, int x, int y) {
    return std::min(grey, 255.0) * (0.88 + 0.005 * ((x * x + 3 * y * y + x * y) % 7));
  };
  const std::vector<Image> images = SensorBench{.habit = patterned, .light_grey = 270}.frames(10);
  const std::vector<ImageView> views = transformed(images, &Image::view);
  ThreadPool pool;
  const Inspector inspector(parse_plan(hole_plan(), "plan"), {CameraNoise::from_frames(views)},
                            pool);
  expect_clipping_counted(inspector.measure(views[0], ""), 120);
}

TEST(Clipping, ASilentPlateauDoesNotLowerTheNoise) {
  const SensorBench bench{.habit = held_within(0, 235), .light_grey = 300};
  EXPECT_NEAR(bench.scatter_ratio("", true), 1, 0.15);
  EXPECT_GT(bench.scatter_ratio("", false), 0.95);
}

TEST(Clipping, IsNotSeenInQuietSharpOrCodedImages) {
  for (const double noise : {0.0, 0.1, 0.3, 1.0}) {
    for (const double blur_px : {0.0, 0.5, 1.2, 2.5}) {
      for (const double gamma : {1.0, 2.2}) {
        const SensorBench bench{.habit = coded_by({gamma}), .blur_px = blur_px, .noise = noise};
        EXPECT_THAT(codes_of(bench.measure()), Not(Contains("clipped")))
            << noise << " " << blur_px << " " << gamma;
      }
    }
  }
  for (const char* name : {"collimated.png", "condenser.png", "thick.png", "gamma.png"}) {
    EXPECT_THAT(codes_of(measure_image(hole_plan("", 64, 35), sensor_case(name))),
                Not(Contains("clipped")));
  }
}

TEST(StrayPixels, DoNotChangeTheDepthOrTheResult) {
  const Image plain = SensorBench{.bits = 12}.frames(1)[0];
  const Result expected = measure_image(hole_plan(), plain);
  const auto with_stamp = [&](int first, int factor, std::string_view settings) {
    Image image = plain;
    for (std::uint16_t& value : image.pixels) value = static_cast<std::uint16_t>(value * factor);
    std::ranges::copy(std::array<std::uint16_t, 3>{35377, 4615, 0}, image.pixels.begin() + first);
    image.levels = infer_levels(image.view());
    return measure_image(hole_plan(settings), image);
  };
  for (const Result& result : {with_stamp(0, 1, ""), with_stamp(0, 16, ""),
                               with_stamp(199 * 200, 1, ""), with_stamp(900, 1, "image.bits=12")}) {
    EXPECT_EQ(result.bits, 12);
    EXPECT_NEAR(diameter_in(result).value, diameter_in(expected).value, 1e-4);
    EXPECT_THAT(codes_of(result), IsEmpty());
  }
  EXPECT_EQ(SensorBench{.bits = 16}.measure("image.bits = 12").bits, 16);
}

}  // namespace
}  // namespace sigmaray::test
