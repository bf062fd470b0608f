#include "uncertainty/edge_trials/grey_noise_term.h"

#include <algorithm>
#include <cmath>

#include "acquisition/simulator/simulator.h"
#include "core/statistics.h"
#include "edge/rays.h"
#include "tests/uncertainty/vector_targets.h"
#include "uncertainty/edge_trials/plain_grey_noise_term.h"
#include "uncertainty/sampling/quantiles.h"

namespace sigmaray {
namespace {

constexpr Criterion kThreshold = Criterion::kDynamicThreshold;
constexpr Criterion kFit = Criterion::kProfileFit;

// A dark disc, crossed by rays at many slopes.
struct DiscShot {
  double blur_px = 1.2;
  double light_grey = 200;
  double dark_grey = 30;
  CameraModel camera;

  static constexpr int kRays = 13;
  static constexpr Vec2 kCentre{63.3, 64.1};
  static constexpr double kRadius = 38;

  Simulator simulator() const {
    return Simulator({128, 128, light_grey, blur_px, {{kCentre, kRadius, dark_grey - light_grey}}},
                     camera);
  }

  GreyNoise noise() const {
    GreyNoise noise;
    noise.rounding = std::pow(kWhite / ((1 << camera.bits) - 1), 2) / 12;
    for (std::size_t grey = 0; grey < noise.by_level.size(); ++grey) {
      noise.by_level[grey] =
          std::pow(camera.read_noise_grey, 2) + camera.shot_noise * grey + noise.rounding;
    }
    return noise;
  }

  std::vector<RayEdge> edges(const Image& frame, Criterion criterion) const {
    std::vector<EdgeHint> hints;
    for (const Ray& ray : circle_rays(kCentre, kRadius, 0, 360, kRays, 20)) {
      hints.push_back({ray, RayStatus::kOk, {0, light_grey - dark_grey, blur_px, 1}});
    }
    ThreadPool pool;
    return find_edges(frame.view(), noise(), {criterion}, hints, pool);
  }

  std::vector<RayEdge> edges(Criterion criterion) const {
    std::vector<RayEdge> found = edges(simulator().frame(0), criterion);
    for (const RayEdge& edge : found) {
      if (edge.status != RayStatus::kOk) throw std::runtime_error("a ray lost its edge");
    }
    return found;
  }
};

const DiscShot kShots[] = {{}, {0.6}, {3}, {1.2, 110, 70}, {1.2, 200, 30, {12, 0.3, 0.005}}};

TEST(NormalPool, IsStandardisedAndFollowsItsSeed) {
  const NormalPool pool(1);
  const Moments moments = moments_of(pool.values().first(1 << 16));
  EXPECT_NEAR(moments.mean, 0, 1e-7);
  EXPECT_NEAR(moments.sd, 1, 1e-7);
  EXPECT_TRUE(std::ranges::equal(pool.values(), NormalPool(1).values()));
  EXPECT_FALSE(std::ranges::equal(pool.values(), NormalPool(2).values()));
}

TEST(RayNoise, IsTheSameOnEveryTargetAndFollowsItsStream) {
  const NormalPool pool(1);
  for (const Criterion criterion : {kThreshold, kFit}) {
    const RayEdge edge = DiscShot().edges(criterion)[1];
    for (const int trials : {100, 4097, 10000}) {
      const double term = grey_noise_term_px(edge, criterion, pool, 7, trials);
      on_every_target(
          [&] { EXPECT_NEAR(grey_noise_term_px(edge, criterion, pool, 7, trials), term, 1e-6); });
      EXPECT_EQ(grey_noise_term_px(edge, criterion, pool, 7, trials), term);
      EXPECT_NE(grey_noise_term_px(edge, criterion, pool, 8, trials), term);
      EXPECT_NE(grey_noise_term_px(edge, criterion, pool, 7, trials + 1), term);
    }
  }
}

// On a ramp every sample counts, the interpolated ends included.
TEST(RayNoise, FollowsReadWindowForEachSample) {
  const NormalPool pool(1);
  RayEdge edge = DiscShot().edges(kThreshold)[2];
  for (std::size_t i = 0; i < edge.clean.size(); ++i) edge.clean[i] = 30 + 15.0 * i;
  for (std::size_t i = 0; i < edge.clean.size(); ++i) {
    std::ranges::fill(edge.sd, 0);
    edge.sd[i] = 5;
    std::vector<double> samples = edge.clean;
    std::vector<float> shifts;
    for (const float z : pool.values()) {
      samples[i] = edge.clean[i] + z * edge.sd[i];
      shifts.push_back(read_window(edge.threshold.window, samples).position - edge.position);
    }
    const Interval interval = central_interval(shifts, 0.95);
    const double expected =
        (interval.upper - interval.lower) / 3.92 * edge.threshold.feedback * edge.profile.step_px();
    on_every_target([&] {
      EXPECT_NEAR(grey_noise_term_px(edge, kThreshold, pool, i, 100'000), expected,
                  0.02 * expected + 1e-6);
    });
  }
}

// Samples that shared their normals would cancel here.
TEST(RayNoise, ScattersAsIndependentTrialsDo) {
  RayEdge edge = DiscShot().edges(kFit)[0];
  edge.clean = edge.sd = {1, 1};
  edge.sensitivity = {std::sqrt(0.5), -std::sqrt(0.5)};
  const NormalPool pool(1);
  std::vector<double> terms;
  for (int stream = 0; stream < 5000; ++stream) {
    terms.push_back(grey_noise_term_px(edge, kFit, pool, stream, 1000));
  }
  EXPECT_NEAR(mean(terms), 1, 0.01);
  EXPECT_NEAR(std::sqrt(sample_variance(terms)), 0.95 / std::sqrt(1000), 0.003);
  EXPECT_GT(std::ranges::min(terms), 0.85);
  EXPECT_NEAR(grey_noise_term_px(edge, kFit, pool, 0, 10'000'000), 1, 0.005);
}

TEST(RayNoise, AgreesWithTheWholeDetectorRunAgain) {
  const NormalPool pool(1);
  for (const DiscShot& shot : kShots) {
    for (const Criterion criterion : {kThreshold, kFit}) {
      SCOPED_TRACE(testing::Message() << name_of(criterion) << ", shot " << &shot - kShots);
      std::vector<double> ratios;
      for (const RayEdge& edge : shot.edges(criterion)) {
        const std::size_t ray = ratios.size();
        ratios.push_back(grey_noise_term_px(edge, criterion, pool, ray, 10000) /
                         plain_grey_noise_term_px(edge, shot.noise(), criterion, ray, 2000));
        EXPECT_NEAR(ratios.back(), 1, 0.1);  // the standard error is 0.023
      }
      EXPECT_NEAR(mean(ratios), 1, 0.03);
    }
  }
}

TEST(RayNoise, PredictsTheScatterOfSimulatedFrames) {
  constexpr int kFrames = 1000;
  const NormalPool pool(1);
  for (const DiscShot& shot : kShots) {
    const Simulator simulator = shot.simulator();
    std::vector<Image> frames;
    for (int i = 0; i < kFrames; ++i) frames.push_back(simulator.frame(i));
    for (const Criterion criterion : {kThreshold, kFit}) {
      SCOPED_TRACE(testing::Message() << name_of(criterion) << ", shot " << &shot - kShots);
      std::vector<double> offsets[DiscShot::kRays];
      std::vector<double> terms[DiscShot::kRays];
      for (int i = 0; i < kFrames; ++i) {
        const std::vector<RayEdge> edges = shot.edges(frames[i], criterion);
        for (int ray = 0; ray < DiscShot::kRays; ++ray) {
          if (edges[ray].status != RayStatus::kOk) continue;
          offsets[ray].push_back(edges[ray].offset_px);
          if (i >= 20) continue;
          terms[ray].push_back(grey_noise_term_px(edges[ray], criterion, pool, i, 10000));
        }
      }
      std::vector<double> ratios;
      for (int ray = 0; ray < DiscShot::kRays; ++ray) {
        EXPECT_GT(offsets[ray].size(), 0.99 * kFrames);
        ratios.push_back(mean(terms[ray]) / std::sqrt(sample_variance(offsets[ray])));
        EXPECT_NEAR(ratios.back(), 1, 0.1);  // the standard error is 0.022
      }
      EXPECT_NEAR(mean(ratios), 1, 0.05);
    }
  }
}

TEST(RayNoise, IsSmallButPositiveForNoiseFreeAndClippedEdges) {
  const NormalPool pool(1);
  const DiscShot shots[] = {{1.2, 200, 30, CameraModel::noiseless()},
                            {0.3, 255, 0, CameraModel::noiseless(8)},
                            {1.2, 400, -40}};
  for (const DiscShot& shot : shots) {
    for (const Criterion criterion : {kThreshold, kFit}) {
      SCOPED_TRACE(testing::Message() << name_of(criterion) << ", shot " << &shot - shots);
      for (const RayEdge& edge : shot.edges(criterion)) {
        const double term = grey_noise_term_px(edge, criterion, pool, 0, 1000);
        EXPECT_GT(term, 1e-6);
        EXPECT_LT(term, 0.05);
      }
    }
  }
}

}  // namespace
}  // namespace sigmaray
