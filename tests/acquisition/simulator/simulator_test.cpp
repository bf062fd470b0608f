#include "acquisition/simulator/simulator.h"

#include <gtest/gtest.h>

#include <numeric>

#include "core/error.h"
#include "core/statistics.h"

namespace sigmaray {
namespace {

constexpr double kPi = std::numbers::pi;

double normal_cdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

// The mean of `light` over a pixel's square.
template <typename Light>
double pixel_mean(int x, int y, int steps, Light light) {
  double sum = 0;
  for (int row = 0; row < steps; ++row) {
    for (int column = 0; column < steps; ++column) {
      sum += light(Vec2{x - 0.5 + (column + 0.5) / steps, y - 0.5 + (row + 0.5) / steps});
    }
  }
  return sum / square(steps);
}

std::vector<double> greys_of(const Image& image) {
  std::vector<double> greys;
  for (const int value : image.pixels) greys.push_back(value * image.levels.grey_per_value());
  return greys;
}

TEST(Scene, UnblurredPixelsHoldTheAreaCovered) {
  const auto greys = render({8, 1, 0, 0, {}, {{{-46.75, 0}, 100, 100, 0, 1}}});  // up to x = 3.25
  const std::vector<double> expected{1, 1, 1, 0.75, 0, 0, 0, 0};
  for (int x = 0; x < 8; ++x) EXPECT_NEAR(greys[x], expected[x], 1e-6);

  const Vec2 centre{7.3, 8.1};
  const auto disc = render({16, 16, 0, 0, {{centre, 5.2, 1}}});
  for (int i = 0; i < 256; ++i) {
    const auto inside = [&](Vec2 p) { return norm(p - centre) < 5.2 ? 1.0 : 0.0; };
    EXPECT_NEAR(disc[i], pixel_mean(i % 16, i / 16, 300, inside), 1e-3);
  }
}

TEST(Scene, TurnedBarMatchesTheClosedFormUpToTheBorders) {
  for (const double blur : {0.2, 1.2, 4.0}) {
    for (const double angle : {0.0, 0.3, 37.0, 90.0, 135.0}) {
      const Bar bar{{6.2, 9.7}, 30, 9.5, angle, 1};
      const auto greys = render({20, 20, 0, blur, {}, {bar}});
      const Vec2 axis = unit_vector(radians(angle));
      const auto band = [&](double t, double size) {
        return normal_cdf((t + size / 2) / blur) - normal_cdf((t - size / 2) / blur);
      };
      const auto light = [&](Vec2 p) {
        return band(dot(axis, p - bar.centre_px), 30) * band(cross(axis, p - bar.centre_px), 9.5);
      };
      for (int i = 0; i < 400; ++i) {
        ASSERT_NEAR(greys[i], pixel_mean(i % 20, i / 20, 24, light), 5e-4) << blur << " " << angle;
      }
    }
  }
}

TEST(Scene, SmallDiscHasItsAreaCentroidAndSpread) {
  const Vec2 centre{23.37, 24.81};
  const auto greys = render({48, 48, 0, 2, {{centre, 3, 1}}});
  double area = 0;
  double spread = 0;
  Vec2 moment;
  for (int i = 0; i < 48 * 48; ++i) {
    const Vec2 offset = Vec2{i % 48 * 1.0, std::floor(i / 48.0)} - centre;
    area += greys[i];
    moment += greys[i] * offset;
    spread += greys[i] * dot(offset, offset);
  }
  EXPECT_NEAR(std::sqrt(area / kPi), 3, 2e-4);
  EXPECT_LT(norm(moment / area), 1e-4);
  EXPECT_NEAR(spread / area, 9.0 / 2 + 2 * (4 + 1.0 / 12), 2e-3);
}

TEST(Scene, LobingAndMagnificationChangeTheArea) {
  const Scene scene{96, 96, 0, 1, {{{47, 48}, 30, 1, {{5, 2, 40}}}}};
  const auto greys = render(moved(scene, {1, -2}, 1.1));
  EXPECT_NEAR(std::accumulate(greys.begin(), greys.end(), 0.0), 1.21 * kPi * (900 + 2), 0.05);
  EXPECT_NEAR(moved(scene, {1, -2}, 1.1).discs[0].centre_px.x, 47.95, 1e-12);
}

TEST(Simulator, NoiseIsNormalWithTheStatedVariance) {
  const Simulator simulator({1000, 1000, 100},
                            {.bits = 16, .read_noise_grey = 2, .shot_noise = 0.05});
  const std::vector<double> greys = greys_of(simulator.frame(0));
  EXPECT_NEAR(mean(greys), 100, 4 * 3e-3);
  EXPECT_NEAR(sample_variance(greys), 9, 4 * 9 * std::sqrt(2e-6));
  for (const double z : {-4.0, -2.0, -0.5, 1.0, 3.0, 3.8}) {
    double below = 0;
    for (const double grey : greys) below += grey < 100 + 3 * z ? 1e-6 : 0;
    const double p = normal_cdf(z);
    EXPECT_NEAR(below, p, 4e-3 * std::sqrt(p * (1 - p))) << z;
  }
}

TEST(Simulator, FramesDependOnSeedAndIndexAlone) {
  const Scene scene{32, 32, 200, 1, {{{16, 16}, 8, -150}}};
  const Simulator simulator(scene, {.shake_px = 0.1});
  EXPECT_NE(simulator.frame(0).pixels, simulator.frame(7).pixels);
  EXPECT_EQ(simulator.frame(7).pixels, Simulator(scene, {.shake_px = 0.1}).frame(7).pixels);
  EXPECT_NE(simulator.frame(7).pixels,
            Simulator(scene, {.shake_px = 0.1, .seed = 2}).frame(7).pixels);
}

TEST(Simulator, FramesShowTheirTruth) {
  const Scene scene{32, 32, 200, 1, {{{16, 16}, 8, -150}}};
  const Simulator simulator(scene, {16, 0, 0, 0, 0.3, 0.02, 0.01});
  const FrameTruth truth = simulator.truth(3);
  const auto clean = render(moved(scene, truth.shift_px, truth.magnification));
  const auto greys = greys_of(simulator.frame(3));
  for (int i = 0; i < 32 * 32; ++i) ASSERT_NEAR(greys[i], truth.brightness * clean[i], 0.002);

  std::vector<double> shifts(2000);
  for (std::size_t i = 0; i < shifts.size(); ++i) shifts[i] = simulator.truth(i).shift_px.y;
  EXPECT_NEAR(std::sqrt(sample_variance(shifts)), 0.3, 4 * 0.3 / std::sqrt(4000));
}

TEST(Simulator, GainPatternStaysAndWhiteClips) {
  const Simulator simulator({100, 100, 100}, {16, 0, 0, 0.01});
  EXPECT_EQ(simulator.frame(0).pixels, simulator.frame(1).pixels);
  EXPECT_NEAR(sample_variance(greys_of(simulator.frame(0))), 1, 4 * std::sqrt(2e-4));
  EXPECT_EQ(Simulator({1, 1, 400}, {.bits = 12}).frame(0).pixels[0], 4095);
}

TEST(Simulator, RefusesSettingsOutOfRange) {
  EXPECT_THROW(Simulator({0, 10}), SettingsError);
  EXPECT_THROW(Simulator({10, 10, 200, NAN}), SettingsError);
  EXPECT_THROW(Simulator({10, 10, 200, 1, {{{5, 5}, -1, 10}}}), SettingsError);
  EXPECT_THROW(Simulator({}, {.bits = 17}), SettingsError);
}

}  // namespace
}  // namespace sigmaray
