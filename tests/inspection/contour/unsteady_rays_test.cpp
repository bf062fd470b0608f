// Still scenes whose rays lie near their limits: how the results scatter, and what is predicted.
#include <gtest/gtest.h>

#include <random>

#include "core/statistics.h"
#include "geometry/fit.h"
#include "inspection/inspector.h"
#include "inspection/noise/noise_gatherer.h"
#include "tests/inspection/element_scenes.h"

namespace sigmaray::test {
namespace {

constexpr Vec2 kRoughCentre{40.3, 39.6};

// A dark disc whose radius wavers by about 0.35 px.
Scene rough_disc(unsigned seed, double step_grey = -110, Vec2 centre_px = kRoughCentre) {
  std::mt19937 random(seed);
  Scene scene{80, 80, 160, 1, {{centre_px, 25, step_grey}}};
  for (int order = 6; order < 18; ++order)
    scene.discs[0].lobing.push_back({order, 0.14, static_cast<double>(random() % 360)});
  return scene;
}

// With bright and dark spots on the ground beside it.
Scene amid_texture(unsigned seed) {
  Scene scene = rough_disc(seed);
  std::mt19937 random(seed);
  for (int spot = 0; spot < 30; ++spot) {
    const double away_px = 28 + 0.1 * static_cast<double>(random() % 50);
    scene.discs.push_back({kRoughCentre + away_px * unit_vector(radians(12.0 * spot)), 2.5,
                           static_cast<double>(random() % 160) - 90});
  }
  return scene;
}

// Sums of variances, over diameter and centre.
struct Variances {
  double observed = 0;
  double predicted = 0;
  double of_noise = 0;

  void add(const Scene& scene) {
    constexpr int kFrames = 60;
    const Vec2 centre = scene.discs[0].centre_px;
    const Plan plan = parse_plan(fmt::format(R"(trials = 500
      element = [{{name='disc', kind='circle', center=[{},{}], radius=25, search=6, rays=48}}]
      characteristic = [{{name='d', kind='diameter', of='disc'}}, {{name='x', kind='x', of='disc'}},
                        {{name='y', kind='y', of='disc'}}])",
                                             centre.x, centre.y),
                                 "plan");
    const Simulator camera(scene, {.read_noise_grey = 2});
    NoiseGatherer gatherer;
    for (int i = 0; i < 16; ++i) gatherer.add(InputImage::owning({"", camera.frame(kFrames + i)}));
    ThreadPool pool;
    const Inspector inspector(plan, {gatherer.noise()}, pool);
    std::array<std::vector<double>, 3> values;
    for (int i = 0; i < kFrames; ++i) {
      const Result result = inspector.measure(camera.frame(i).view(), "");
      for (std::size_t k = 0; k < values.size(); ++k) {
        ASSERT_EQ(result.characteristics[k].failure, "");
        const Estimate& estimate = result.characteristics[k].estimate;
        values[k].push_back(estimate.value);
        predicted += square(estimate.u_repeat) / kFrames;
        for (const Contribution& line : estimate.budget)
          of_noise += line.source == ErrorSource::kRepeatability ? square(line.u) / kFrames : 0;
      }
    }
    for (const std::vector<double>& one : values) observed += sample_variance(one);
  }
  double ratio() const { return std::sqrt(predicted / observed); }
  double excess() const { return std::sqrt(observed / of_noise); }
};

Variances over_seeds(const auto& scene_of) {
  Variances sums;
  for (unsigned seed = 1; seed <= 4; ++seed) sums.add(scene_of(seed));
  testing::Test::RecordProperty("ratio", fmt::format("{:.2f}", sums.ratio()));
  testing::Test::RecordProperty("excess", fmt::format("{:.2f}", sums.excess()));
  return sums;
}

TEST(UnsteadyRays, AtTheImagesBorderTheFitScattersOnlyAsItsPointsDo) {
  const Variances sums = over_seeds([](unsigned seed) {
    return rough_disc(seed, -110, {40.3, 29.2 + 0.2 * seed});
  });
  EXPECT_LT(sums.excess(), 1.2);
  EXPECT_NEAR(sums.ratio(), 1, 0.15);
}

TEST(UnsteadyRays, AmidTextureTheScatterIsPredicted) {
  const Variances sums = over_seeds(amid_texture);
  EXPECT_GT(sums.ratio(), 0.75);
  EXPECT_LT(sums.ratio(), 1.5);
}

TEST(UnsteadyRays, NearTheLeastContrastTheScatterIsPredicted) {
  const Variances sums = over_seeds([](unsigned seed) { return rough_disc(seed, -22); });
  EXPECT_GT(sums.ratio(), 0.75);
  EXPECT_LT(sums.ratio(), 1.5);
}

TEST(UnsteadyRays, OnACleanEdgeEveryPointCountsInFull) {
  const ElementPoints found = points_in(dark_disc(), circle_at(kDiscCentre, 100));
  ASSERT_EQ(count_of(found, RayStatus::kOk), 100);
  for (const RayEdge& edge : found.edges) EXPECT_EQ(found.weight(edge), 1);
}

// Left out at once, a point 0.25 px off would move the radius by 0.25 / 24 = 0.0104 px.
TEST(UnsteadyRays, AGrowingBurrLeavesTheFitWithoutAJump) {
  ElementPlan element = circle_at({50, 50}, 35, {}, 24);
  element.light = Light::kTop;
  std::vector<double> radii_px;
  std::vector<int> outliers;
  for (int step = 10; step <= 35; ++step) {
    Scene scene{100, 100, 200, 1, {{{50, 50}, 35, -170}}};
    for (int order = 1; order <= 24; ++order)
      scene.discs[0].lobing.push_back({order, 0.01 * step / 24});
    const ElementPoints found = points_in(scene, element, {12, 0.1, 0});
    radii_px.push_back(found.fit_px.radius);
    outliers.push_back(count_of(found, RayStatus::kOutlier));
  }
  ASSERT_EQ(outliers.front(), 0);
  ASSERT_EQ(outliers.back(), 1);
  for (std::size_t i = 1; i < radii_px.size(); ++i)
    EXPECT_NEAR(radii_px[i], radii_px[i - 1], 0.003) << i;
}

TEST(UnsteadyRays, APointOfHalfTheWeightCountsAsOneAmongDoubledOthers) {
  const std::vector<Vec2> points{{10, 0}, {7, 7.4}, {0, 9.8}, {-7.3, 7}, {-11, 1}};
  std::vector<Vec2> doubled = points;
  doubled.insert(doubled.end(), points.begin(), points.end() - 1);
  for (const ShapeKind kind : {ShapeKind::kCircle, ShapeKind::kLine}) {
    const Shape weighted =
        fit_shape(kind, points, {1, 0}, std::array{1.0, 1.0, 1.0, 1.0, 0.5}).shape;
    const Shape plain = fit_shape(kind, doubled).shape;
    for (const Vec2 point : points)
      EXPECT_NEAR(weighted.residual(point), plain.residual(point), 1e-7);
  }
}

}  // namespace
}  // namespace sigmaray::test
