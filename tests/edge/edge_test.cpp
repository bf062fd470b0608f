#include <gtest/gtest.h>

#include <set>

#include "core/statistics.h"
#include "edge/normal_table.h"
#include "edge/ray_edge.h"
#include "edge/rays.h"
#include "tests/edge/camera_noise.h"

namespace sigmaray {
namespace {

constexpr std::array kCriteria{Criterion::kDynamicThreshold, Criterion::kProfileFit};

// Grey 30 to the left of `x_px` and 30 + `step` to its right.
Scene upright_edge(double x_px, double blur_px, int rows, double step = 170) {
  return {.width = static_cast<int>(x_px) + 40,
          .height = rows,
          .background_grey = 30,
          .blur_px = blur_px,
          .bars = {{{x_px + 100, rows / 2.0}, 200, rows + 200.0, 0, step}}};
}

// One ray a row, each hinted at its highest transition.
std::vector<RayEdge> edges_of_rows(const Image& image, const GreyNoise& noise, EdgeOptions options,
                                   double x_px, double heading = 1) {
  std::vector<EdgeHint> hints;
  for (int y = options.band_px / 2; y < image.height - options.band_px / 2; y += options.band_px) {
    const Ray ray{{x_px, static_cast<double>(y)}, {heading, 0}, 20};
    const auto found = find_transitions(Profile(image.view(), ray, -20, 20, 1), noise);
    const auto height = [](const Transition& one) { return std::abs(one.height); };
    hints.push_back({ray, RayStatus::kOk, std::ranges::max(found, {}, height)});
  }
  ThreadPool pool;
  return find_edges(image.view(), noise, options, hints, pool);
}

struct Scatter {
  double mean_px = 0;
  double observed_px = 0;
  double predicted_px = 0;
};

Scatter scatter_of(const std::vector<RayEdge>& edges) {
  std::vector<double> offsets;
  std::vector<double> predicted;
  for (const RayEdge& edge : edges) {
    EXPECT_EQ(edge.status, RayStatus::kOk);
    offsets.push_back(edge.offset_px);
    predicted.push_back(linear_sd_px(edge));
  }
  return {mean(offsets), std::sqrt(sample_variance(offsets)), mean(predicted)};
}

double cramer_rao_px(double x_px, double blur_px) {
  const std::vector<float> left = render(upright_edge(x_px - 0.05, blur_px, 8));
  const std::vector<float> right = render(upright_edge(x_px + 0.05, blur_px, 8));
  const GreyNoise noise = test::noise_of();
  double information = 0;
  for (std::size_t x = 0; x < left.size() / 8; ++x) {
    information += square((left[x] - right[x]) / 0.1) / noise.variance((left[x] + right[x]) / 2);
  }
  return 1 / std::sqrt(information);
}

TEST(Normal, MatchesTheLibrary) {
  for (int i = -700; i <= 700; ++i) {
    const double z = i * 0.01003;
    EXPECT_NEAR(normal_at(z).below, std::erfc(-z / std::numbers::sqrt2) / 2, 1e-8);
    EXPECT_NEAR(normal_at(z).density, std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi), 1e-8);
  }
}

TEST(Rays, ReachBothEndsOfAnArcButDoNotRepeatRoundACircle) {
  EXPECT_NEAR(norm(circle_rays({}, 10, 0, 90, 4, 5).back().origin_px - Vec2{0, 10}), 0, 1e-12);
  EXPECT_NEAR(norm(circle_rays({}, 10, 0, 360, 4, 5).back().origin_px - Vec2{0, -10}), 0, 1e-12);
  const Ray last = line_rays({0, 0}, {8, 0}, 3, 5).back();
  EXPECT_EQ(last.origin_px, (Vec2{8, 0}));
  EXPECT_EQ(last.direction, (Vec2{0, 1}));
}

TEST(Profile, ReadsARampExactlyAndSharesNoPixel) {
  Image ramp{.width = 40, .height = 40};
  for (int i = 0; i < 1600; ++i) ramp.pixels.push_back(1 + 2 * (i % 40) + 3 * (i / 40));
  for (int degree = 0; degree < 360; degree += 15) {
    const Ray ray{{20.3, 19.6}, unit_vector(radians(degree))};
    const Profile profile(ramp.view(), ray, -100, 100, 1);
    ASSERT_GE(profile.size(), 37);
    std::set<std::pair<int, int>> pixels;
    for (int i = 0; i < profile.size(); ++i) {
      const Vec2 place = ray.at(profile.offset_px(i));
      EXPECT_NEAR(profile.grey()[i], 1 + 2 * place.x + 3 * place.y, 1e-6);
      profile.for_each_pixel(
          i, [&](int x, int y, double) { EXPECT_TRUE(pixels.emplace(x, y).second); });
    }
  }
  EXPECT_EQ(Profile(ramp.view(), {{20, -5}, {1, 0}}, -9, 9, 1).size(), 0);
}

TEST(Transitions, PartsTwoStepsOfOneSign) {
  Scene scene = upright_edge(30, 1.2, 8, 80);
  scene.bars.push_back(upright_edge(40, 1.2, 8, 60).bars[0]);
  const Image image = Simulator(scene).frame(0);
  const auto found =
      find_transitions(Profile(image.view(), {{35, 4}, {1, 0}}, -20, 20, 1), test::noise_of());
  ASSERT_EQ(found.size(), 2);
  EXPECT_NEAR(found[0].offset_px, -5, 0.3);
  EXPECT_NEAR(found[1].offset_px, 5, 0.3);
  EXPECT_NEAR(found[0].height, 80, 8);
  EXPECT_NEAR(found[0].blur_px, 1.2, 0.3);
}

TEST(Histogram, FindsThePlateausEvenWhereNoLevelRepeats) {
  EXPECT_EQ(analyse_histogram(std::vector{20.0, 20.0, 20.0, 90.0, 180.0, 180.0}).threshold(), 100);
  EXPECT_NEAR(analyse_histogram(std::vector{18.0, 20.0, 22.0, 178.0, 180.0, 182.0}).threshold(),
              100, 2);
}

TEST(Edges, AStepBetweenColumns99And100LiesAt99Point5FromEitherSide) {
  const CameraModel camera = CameraModel::noiseless(8);
  const Image image = Simulator(upright_edge(99.5, 0, 8), camera).frame(0);
  for (const Criterion criterion : kCriteria) {
    for (const double heading : {1.0, -1.0}) {
      const RayEdge edge =
          edges_of_rows(image, test::noise_of(camera), {criterion}, 97, heading)[0];
      ASSERT_EQ(edge.status, RayStatus::kOk);
      EXPECT_EQ(edge.bright_side, heading);
      EXPECT_NEAR(97 + heading * edge.offset_px, 99.5, 1e-6);
    }
  }
}

// 3,000 rows give a standard deviation to 1.3 %.
TEST(Edges, ScatterAsPredictedWithoutBiasAndTheFitNearsTheBound) {
  for (const double blur_px : {0.8, 1.5, 2.5}) {
    const Image image = Simulator(upright_edge(40.3, blur_px, 3000)).frame(0);
    for (const Criterion criterion : kCriteria) {
      SCOPED_TRACE(testing::Message() << name_of(criterion) << " " << blur_px);
      const Scatter scatter = scatter_of(edges_of_rows(image, test::noise_of(), {criterion}, 40.3));
      const bool fit = criterion == Criterion::kProfileFit;
      // Clamping leaves the threshold an error that depends on the edge's place in its pixel.
      EXPECT_NEAR(scatter.mean_px, 0, fit ? 0.003 : 0.01);
      // The threshold's extremes are not linear in the noise; the Monte Carlo covers the rest.
      EXPECT_NEAR(scatter.predicted_px / scatter.observed_px, 1, fit ? 0.05 : 0.1);
      if (fit) {
        EXPECT_LE(scatter.observed_px / cramer_rao_px(40.3, blur_px), 1.25);
      }
    }
  }
}

TEST(Edges, ABandAveragesTheNoiseOfItsRows) {
  const Image image = Simulator(upright_edge(40.3, 1.2, 3000)).frame(0);
  EdgeOptions options{Criterion::kProfileFit};
  const Scatter one = scatter_of(edges_of_rows(image, test::noise_of(), options, 40));
  options.band_px = 5;
  const Scatter five = scatter_of(edges_of_rows(image, test::noise_of(), options, 40));
  EXPECT_NEAR(five.predicted_px * std::sqrt(5) / one.predicted_px, 1, 0.01);
  EXPECT_NEAR(five.observed_px / five.predicted_px, 1, 0.1);
}

TEST(Edges, NoteClippingAndRefuseACloseNeighbour) {
  const Image image = Simulator(upright_edge(40, 1.2, 8, 260)).frame(0);
  EXPECT_TRUE(edges_of_rows(image, test::noise_of(), {}, 40)[0].clipped);
  const std::array hints{EdgeHint{{{40, 4}, {1, 0}, 20}, RayStatus::kOk, {0, 225, 1.2, 2}, 3}};
  ThreadPool pool;
  EXPECT_EQ(find_edges(image.view(), test::noise_of(), {}, hints, pool)[0].status,
            RayStatus::kEdgesTooClose);
}

}  // namespace
}  // namespace sigmaray
