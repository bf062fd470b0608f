#include "acquisition/simulator/bench.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "core/error.h"
#include "core/statistics.h"

namespace sigmaray {
namespace {

// Of values that are `lag` apart, about a known mean.
double lagged_covariance(const std::vector<double>& values, std::size_t lag, double centre) {
  double sum = 0;
  for (std::size_t i = lag; i < values.size(); ++i) {
    sum += (values[i] - centre) * (values[i - lag] - centre);
  }
  return sum / static_cast<double>(values.size() - lag);
}

std::vector<double> first_frame(const Scene& scene, const CameraModel& camera) {
  const Image image = Simulator(scene, camera).frame(0);
  std::vector<double> greys(image.pixels.begin(), image.pixels.end());
  for (double& grey : greys) grey *= image.levels.grey_per_value();
  return greys;
}

TEST(Lighting, SlopesAndFallsOffAboutItsHotSpot) {
  const auto sloped = render({.width = 101, .height = 51, .lighting = {{0.101, -0.051}}});
  EXPECT_NEAR(sloped[25 * 101 + 50], 200, 1e-4);
  EXPECT_NEAR(sloped[25 * 101 + 100], 210, 1e-4);
  EXPECT_NEAR(sloped[50], 205, 1e-4);
  const auto spot = render({.width = 80, .height = 60, .lighting = {{}, 0.3, {-29.5, -19.5}}});
  EXPECT_NEAR(spot[10 * 80 + 10], 200, 1e-4);
  EXPECT_NEAR(spot[40 * 80 + 50], 140, 1e-4);  // half a diagonal away
}

TEST(Readout, CodesMidGreyByItsCurveAfterTheNoise) {
  CameraModel camera{16, 1, 0};
  const Scene grey{200, 200, 0.18 * 255};
  camera.transfer = {2.2};
  const std::vector<double> greys = first_frame(grey, camera);
  EXPECT_NEAR(mean(greys), 116.96, 0.03);
  EXPECT_NEAR(std::sqrt(sample_variance(greys)), 116.96 / (2.2 * 0.18 * 255), 0.02);
  camera.transfer = Transfer::of_srgb();
  EXPECT_NEAR(mean(first_frame(grey, camera)), 117.65, 0.03);
}

TEST(Readout, ClipsAnOverexposedFrameBelowWhite) {
  const Scene step{40, 1, 200, 0, {}, {{{-0.5, 0}, 40, 40, 0, -170}}};
  for (const int bits : {8, 12}) {
    const auto greys = first_frame(
        step,
        {.bits = bits, .read_noise_grey = 0, .shot_noise = 0, .exposure = 1.5, .clip_grey = 235});
    EXPECT_NEAR(greys.front(), 45, 0.04);
    EXPECT_NEAR(greys.back(), 235, 0.04);
  }
}

TEST(Readout, SharpeningOvershootsOnBothSidesAndRaisesTheNoise) {
  CameraModel camera = CameraModel::noiseless();
  camera.sharpening = 0.5;
  camera.sharpening_px = 2;
  const auto greys = first_frame({40, 1, 150, 0, {}, {{{-0.5, 0}, 40, 40, 0, -100}}}, camera);
  const double overshoot = 0.5 * 100 * (1 - 1 / (2 * std::sqrt(2 * std::numbers::pi))) / 2;
  EXPECT_NEAR(greys[19], 50 - overshoot, 0.01);
  EXPECT_NEAR(greys[20], 150 + overshoot, 0.01);
  EXPECT_NEAR(greys[39], 150, 0.01);
  camera.read_noise_grey = 2;
  const double peak = 1 / (8 * std::numbers::pi);  // of the Gaussian; its squares sum to half that
  EXPECT_NEAR(sample_variance(first_frame({300, 300, 100}, camera)),
              4 * (2.25 - 1.5 * peak + 0.25 * peak / 2), 0.15);
}

TEST(Simulator, NoiseIsCorrelatedAlongRowsOnly) {
  const Scene flat{400, 2000, 100};
  CameraModel camera{16, 2, 0};
  camera.row_correlation = 0.6;
  auto greys = first_frame(flat, camera);
  for (const int lag : {0, 1, 2, 400}) {
    EXPECT_NEAR(lagged_covariance(greys, lag, 100), 4 * std::pow(0.6, lag), 0.04);
  }
  camera.row_correlation = 0;
  camera.row_noise_grey = 1;
  greys = first_frame(flat, camera);
  EXPECT_NEAR(lagged_covariance(greys, 0, 100), 5, 0.1);
  EXPECT_NEAR(lagged_covariance(greys, 10, 100), 1 - 10.0 / 400, 0.1);
  EXPECT_NEAR(lagged_covariance(greys, 400, 100), 0, 0.1);
}

TEST(Simulator, WandersSlowlyAndShowsItInEachFrame) {
  CameraModel camera = CameraModel::noiseless();
  camera.wander_px = 0.5;
  camera.wander_frames = 10;
  const Scene scene{40, 40, 200, 1, {{{20, 20}, 10, -170}}};
  const Simulator simulator(scene, camera);
  std::vector<double> xs(60000);
  for (std::size_t i = 0; i < xs.size(); ++i) xs[i] = simulator.truth(i).shift_px.x;
  for (const int lag : {0, 1, 10, 40}) {
    EXPECT_NEAR(lagged_covariance(xs, lag, 0) / 0.25, std::exp(-square(lag / 10.0)), 0.06);
  }
  const Scene there = moved(scene, simulator.truth(777).shift_px);
  EXPECT_EQ(simulator.frame(777).pixels,
            Simulator(there, CameraModel::noiseless()).frame(0).pixels);
}

// Half the way from 16 % to 84 % of a straight edge.
double edge_blur_px(const Bench& bench) {
  std::vector<float> greys(256);  // four to a pixel
  for (int phase = 0; phase < 4; ++phase) {
    const Bar bar{{1032 - phase / 4.0, 0}, 2000, 400, 0, 1};
    const auto row = render(bench.showing({64, 1, 0, 0, {}, {bar}}));
    for (int x = 0; x < 64; ++x) greys[4 * x + phase] = row[x];
  }
  const auto crossing = [&](float level) {
    const auto above = std::ranges::find_if(greys, [&](float grey) { return grey > level; });
    return static_cast<double>(above - greys.begin()) - (*above - level) / (*above - above[-1]);
  };
  return (crossing(0.84F) - crossing(0.16F)) / 8;
}

TEST(Bench, RandomOnesSpanTheirRanges) {
  std::vector<double> blurs;
  std::vector<double> sources;
  for (int seed = 0; seed < 60; ++seed) {
    blurs.push_back(edge_blur_px(random_bench("diffuse", seed)));
    sources.push_back(*random_bench("collimated", seed).optics->source);
    for (const std::string_view name : kBenchNames) {
      const Bench bench = random_bench(name, seed);
      EXPECT_NO_THROW(bench.showing({}).validate());
      EXPECT_NO_THROW(bench.camera.validate());
      EXPECT_EQ(bench.optics->cutoff, random_bench("diffuse", seed).optics->cutoff);
    }
  }
  EXPECT_NEAR(std::ranges::min(blurs), 0.7, 0.1);
  EXPECT_NEAR(std::ranges::max(blurs), 1.6, 0.1);
  EXPECT_NEAR(std::ranges::min(sources), 0.33, 0.03);
  EXPECT_NEAR(std::ranges::max(sources), 0.87, 0.03);
  EXPECT_THROW(random_bench("ring", 1), SettingsError);
}

}  // namespace
}  // namespace sigmaray
