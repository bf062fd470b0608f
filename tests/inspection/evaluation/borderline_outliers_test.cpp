#include <gtest/gtest.h>

#include "acquisition/simulator/simulator.h"
#include "core/statistics.h"
#include "inspection/inspector.h"

namespace sigmaray::test {
namespace {

struct Roundness {
  double predicted = 0;
  double observed = 0;
  double share_left_out = 0;
};

// A dark disc with a burr of this height on its first ray.
Roundness with_burr(double height_px) {
  constexpr int kFrames = 150;
  const Plan plan = parse_plan(R"(trials = 1000
    element = [{name='disc', kind='circle', center=[50,50], radius=35, search=8, rays=24}]
    characteristic = [{name='roundness', kind='roundness', of='disc'}])",
                               "plan");
  Scene scene{100, 100, 200, 1, {{{50, 50}, 35, -170}}};
  constexpr int kOrders = 24;  // whose waves cancel on every other ray
  for (int order = 1; order <= kOrders; ++order) {
    scene.discs[0].lobing.push_back({order, height_px / kOrders});
  }
  const Simulator camera(scene);
  ThreadPool pool;
  const Inspector inspector(plan, {}, pool);
  std::vector<double> values;
  Roundness found;
  for (int i = 0; i < kFrames; ++i) {
    const CharacteristicResult result =
        inspector.measure(camera.frame(i).view(), "").characteristics.at(0);
    values.push_back(result.estimate.value);
    found.predicted += square(result.estimate.u_repeat) / kFrames;
    found.share_left_out += result.points_left_out > 0 ? 1.0 / kFrames : 0;
  }
  return {std::sqrt(found.predicted), std::sqrt(sample_variance(values)), found.share_left_out};
}

TEST(Borderline, ABurrThatComesAndGoesScattersTheRoundnessAsPredicted) {
  const Roundness found = with_burr(0.25);
  ASSERT_NEAR(found.share_left_out, 0.5, 0.3);
  EXPECT_GT(found.observed, 2 * with_burr(0).observed);
  EXPECT_NEAR(found.predicted / found.observed, 1.1, 0.2);
}

TEST(Borderline, ABurrThatSeldomWaversIsCovered) {
  for (const double height_px : {0.2, 0.35}) {
    const Roundness found = with_burr(height_px);
    EXPECT_GT(found.predicted, found.observed) << height_px;
  }
}

TEST(Borderline, AClearBurrAddsNothing) {
  const Roundness found = with_burr(0.8);
  ASSERT_NEAR(found.share_left_out, 1, 1e-9);
  EXPECT_NEAR(found.predicted / with_burr(0).predicted, 1, 0.1);
}

}  // namespace
}  // namespace sigmaray::test
