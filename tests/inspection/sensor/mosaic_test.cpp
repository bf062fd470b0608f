#include "tests/inspection/sensor/sensor_bench.h"

namespace sigmaray::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::Not;

// `phase` moves the pattern by a pixel in x, in y or in both.
auto through_sites(std::array<double, 4> gains, int phase = 0, double black = 0) {
  return
      [=](double grey, int x, int y) { return black + grey * gains[(x % 2 + y % 2 * 2) ^ phase]; };
}

TEST(ColourMosaic, IsEvenedOutInAnyPhase) {
  const Result saved = measure_image(hole_plan(), sensor_case("bayer-white.png"));
  EXPECT_NEAR(diameter_in(saved).value, 120, 0.03);
  EXPECT_THAT(codes_of(saved), ElementsAre("colour-mosaic"));
  for (int phase = 0; phase < 4; ++phase) {
    for (const auto& gains :
         {std::array{0.5, 1.0, 1.0, 0.7}, {1.0, 0.5, 0.5, 0.25}, {1.0, 1.0, 1.0, 0.9}}) {
      const int bits = phase < 2 ? 8 : 12;
      const Result result =
          SensorBench{.habit = through_sites(gains, phase, 8.0 * phase), .bits = bits}.measure();
      EXPECT_NEAR(diameter_in(result).value, 120, 0.03) << phase << " " << gains[0];
      EXPECT_NEAR(result.characteristics[1].estimate.value, 100.3, 0.015);
      EXPECT_EQ(result.bits, bits);
      EXPECT_THAT(codes_of(result), ElementsAre("colour-mosaic"));
    }
  }
}

TEST(ColourMosaic, ItsNoiseIsCarriedOver) {
  const SensorBench bench{.habit = through_sites({0.5, 1, 1, 0.7})};
  for (const bool frames : {false, true})
    EXPECT_NEAR(bench.scatter_ratio("", frames), 1, 0.15) << frames;
}

TEST(ColourMosaic, AClippedOrDarkSiteIsADoubt) {
  for (const auto& gains : {std::array{0.7, 1.5, 1.5, 0.9}, {1.0, 0.15, 0.15, 0.02}}) {
    const Result result = SensorBench{.habit = through_sites(gains)}.measure();
    EXPECT_THAT(codes_of(result, Severity::kDoubt), Contains("mosaic-not-corrected"));
    EXPECT_THAT(codes_of(result), Not(Contains("faulty-line")));
  }
}

TEST(ColourMosaic, IsNotSeenInAGreySensorsLinesOrNoise) {
  EXPECT_THAT(codes_of(SensorBench{.habit = through_sites({1, 0.99, 1, 0.99})}.measure()),
              IsEmpty());
  EXPECT_THAT(codes_of(SensorBench{.habit = through_sites({1, 1, 0.95, 0.95})}.measure()),
              Not(Contains("colour-mosaic")));
  EXPECT_THAT(codes_of(SensorBench{.noise = 6}.measure()), Not(Contains("colour-mosaic")));
}

}  // namespace
}  // namespace sigmaray::test
