#include <gtest/gtest.h>

#include <cmath>

#include "acquisition/simulator/simulator.h"
#include "core/statistics.h"
#include "features/footprint.h"
#include "features/ray_features.h"

namespace sigmaray {
namespace {

using F = Feature;

// Dark (40) left of x = 32 and bright (200) right of it.
const Scene& step_scene() {
  static const Scene scene{64, 32, 200, 1.2, {}, {{{-18, 16}, 100, 100, 0, -160}}};
  return scene;
}

Image clean_step() { return Simulator(step_scene(), CameraModel::noiseless()).frame(0); }

RayEdge edge_at(const Image& image, double y, Vec2 direction = {1, 0}, int band_px = 1) {
  GreyNoise noise;
  noise.by_level.fill(4);
  const EdgeHint hint{{{32, y}, direction, 20}, RayStatus::kOk, {0, 160 * direction.x, 1.2, 2}};
  ThreadPool pool;
  RayEdge edge = find_edges(image.view(), noise, {.band_px = band_px}, {&hint, 1}, pool).front();
  EXPECT_EQ(edge.status, RayStatus::kOk);
  return edge;
}

TEST(RayFeatures, DescribeACleanStep) {
  const FeatureVector f = describe_ray(edge_at(clean_step(), 16));
  for (const double value : f.values) EXPECT_TRUE(std::isfinite(value));
  EXPECT_NEAR(f[F::kGwMeanL], 40, 0.5);
  EXPECT_NEAR(f[F::kGwMeanR], 200, 0.5);
  EXPECT_NEAR(f[F::kKM], 160, 1);
  EXPECT_NEAR(f[F::kKSp], 160, 1);
  EXPECT_NEAR(f[F::kIM], 120, 0.5);
  EXPECT_NEAR(f[F::kFL], f[F::kFR], 0.1);
  EXPECT_NEAR(f[F::kAPixel], 41, 1);
  EXPECT_NEAR(f[F::kBlur], 1.2, 0.06);
  EXPECT_EQ(f[F::kNs], 1);
  EXPECT_GT(f[F::kKk], 0.9);
  EXPECT_LT(f[F::kKk], 1);
  EXPECT_GT(f[F::kAR], 0);
}

TEST(RayFeatures, DoNotDependOnTheRaysDirection) {
  const Image image = Simulator(step_scene()).frame(0);
  const FeatureVector ahead = describe_ray(edge_at(image, 16));
  const FeatureVector back = describe_ray(edge_at(image, 16, {-1, 0}));
  for (std::size_t i = 0; i < kFeatureCount; ++i) {
    EXPECT_NEAR(ahead.values[i], back.values[i], 1e-9) << kFeatureNames[i];
  }
}

TEST(RayFeatures, ShowTheFlanksNoise) {
  const Image image = Simulator(step_scene(), {8, 3, 0}).frame(0);
  std::vector<double> sds;
  for (int y = 2; y < 30; ++y) {
    const FeatureVector f = describe_ray(edge_at(image, y));
    sds.insert(sds.end(), {f[F::kSL], f[F::kSR]});
  }
  EXPECT_NEAR(mean(sds), 3, 0.25);
}

TEST(Footprint, CorrelatesEdgesByThePixelsTheyShare) {
  const Image image = clean_step();
  const Footprint row(edge_at(image, 16), 0, 0);
  EXPECT_NEAR(row.scatter_factor(), 1, 1e-9);
  EXPECT_NEAR(row.correlation(row), 1, 1e-9);
  EXPECT_EQ(row.correlation({edge_at(image, 17), 0, 0}), 0);
  EXPECT_NEAR(row.correlation({edge_at(image, 16.5), 0, 0}), std::sqrt(0.5), 0.01);
  EXPECT_NEAR(row.correlation({edge_at(image, 16, {1, 0}, 3), 0, 0}), std::sqrt(1.0 / 3), 0.01);
  EXPECT_NEAR(row.correlation({edge_at(image, 16, {-1, 0}), 0, 0}), -1, 1e-9);
}

TEST(Footprint, FollowsCorrelatedNoise) {
  const Image image = clean_step();
  const Footprint row(edge_at(image, 16), 0, 0.4);
  EXPECT_NEAR(row.scatter_factor(), 1, 1e-9);
  EXPECT_NEAR(row.correlation({edge_at(image, 17), 0, 0.4}), 0.4, 1e-6);
  // The mean of two rows correlated by r has 1 + r times the variance.
  EXPECT_NEAR(Footprint(edge_at(image, 16.5), 0, 0.4).scatter_factor(), std::sqrt(1.4), 1e-6);
  EXPECT_GT(Footprint(edge_at(image, 16), 0.4, 0).scatter_factor(), 1.1);
}

TEST(Footprint, FollowsNoiseThatIsSmoothOverManyPixels) {
  const Image image = clean_step();
  for (const double r : {0.65, 0.8, 0.95}) {
    const Footprint row(edge_at(image, 10), r, r);
    for (const int lag : {1, 2, 3, 6}) {
      EXPECT_NEAR(row.correlation({edge_at(image, 10 + lag), r, r}), std::pow(r, lag * lag), 0.02)
          << r << " at " << lag;
    }
  }
}

TEST(SharedNoise, ListsCopiesAndOverlaps) {
  const Image image = clean_step();
  std::vector<Footprint> footprints;
  for (const double y : {10.0, 10.01, 10.5, 20.0}) footprints.emplace_back(edge_at(image, y), 0, 0);
  const SharedNoise shared = find_shared_noise(footprints);
  EXPECT_EQ(shared.leader, (std::vector{0, 0, 2, 3}));
  ASSERT_EQ(shared.overlaps.size(), 1U);
  EXPECT_EQ(shared.overlaps[0].first, 0);
  EXPECT_EQ(shared.overlaps[0].second, 2);
  EXPECT_NEAR(shared.overlaps[0].correlation, std::sqrt(0.5), 0.01);
}

}  // namespace
}  // namespace sigmaray
