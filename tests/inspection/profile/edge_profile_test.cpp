#include <gmock/gmock.h>

#include "acquisition/simulator/bench.h"
#include "inspection/inspector.h"
#include "tests/inspection/damaged_part.h"

namespace sigmaray::test {
namespace {

constexpr Vec2 kBoreCentre{100.3, 99.6};

// A bore of 120 px; `rim` takes a part of its contrast.
Scene bore_scene(std::optional<Disc> rim = {}) {
  Scene scene{200, 200, 30, 1, {{kBoreCentre, 60, 170 - (rim ? rim->step_grey : 0)}}};
  if (rim) scene.discs.push_back(*rim);
  return scene;
}

Result measure_bore(const Scene& scene, const std::string& settings = {},
                    const CameraModel& camera = {}, std::optional<Transfer> tag = {}) {
  const Plan plan =
      parse_plan(settings +
                     "element = [{name = 'c', kind = 'circle', center = [100, 100], radius = 60}]\n"
                     "characteristic = [{name = 'd', kind = 'diameter', of = 'c'}, {name = 'x', "
                     "kind = 'x', of = 'c'}]",
                 "plan");
  ThreadPool pool(1);
  const Image image = Simulator(scene, camera).frame(0);
  InputImage input{image.view(), "bore"};
  input.tags.transfer = tag;
  return Inspector(plan, {}, pool).measure({&input, 1});
}

void expect_true_bore(const Result& result) {
  for (const auto& [index, truth] : {std::pair{0, 120.0}, {1, kBoreCentre.x}}) {
    const Estimate& estimate = result.characteristics[index].estimate;
    EXPECT_NEAR(estimate.value, truth, estimate.expanded);
  }
}

std::vector<std::string> notes_of(const Result& result) {
  return codes_of(result, Severity::kNote);
}

TEST(EdgeProfile, OfAGaussianStepIsFineAndSymmetric) {
  const Result result = measure_bore(bore_scene());
  const EdgeResult& edge = result.elements[0].edge;
  const double width_px = std::sqrt(1 + 1.0 / 12);
  ASSERT_TRUE(edge.shape);
  EXPECT_NEAR(edge.shape->width_px, width_px, 0.01);
  EXPECT_LT(edge.shape->asymmetry(), 3 * edge.shape->noise);
  EXPECT_GT(edge.profile.bins.size(), 5 * 2 * edge.profile.reach_px);
  for (const ProfileBin& bin : edge.profile.bins) {
    EXPECT_NEAR(edge.profile.grey(bin),
                30 + 85 * std::erfc(-bin.distance_px / width_px / std::sqrt(2)), 2);
  }
  EXPECT_THAT(notes_of(result), testing::IsEmpty());
}

TEST(EdgeProfile, StopsShortOfAnEdgeThatTheRaysDoNotReach) {
  Scene ring = bore_scene();
  ring.discs.push_back({kBoreCentre, 50.5, -170});
  const Plan plan = parse_plan(kIdealBench +
                                   "element = [{name = 'c', kind = 'circle', center = [100.3, "
                                   "99.6], radius = 60, search = 4}]\n"
                                   "characteristic = [{name = 'd', kind = 'diameter', of = 'c'}]",
                               "plan");
  ThreadPool pool(1);
  const Result result = Inspector(plan, {}, pool).measure(Simulator(ring).frame(0).view(), "ring");
  EXPECT_THAT(notes_of(result), testing::IsEmpty());
  EXPECT_LT(result.characteristics[0].estimate.expanded, 0.15);
}

TEST(EdgeProfile, AChamferIsWarnedOfAndCovered) {
  for (const double breadth_px : {3.5, 4.0, 5.0}) {
    for (const double grey : {45.0, 85.0, 125.0}) {
      SCOPED_TRACE(fmt::format("{} px, {} greys", breadth_px, grey));
      const Scene scene = bore_scene(Disc{kBoreCentre, 60 + breadth_px, grey});
      const Result result = measure_bore(scene);
      // The rays themselves tell the broadest apart.
      EXPECT_THAT(result.diagnostics.warnings(), testing::Not(testing::IsEmpty()));
      if (std::ranges::count(codes_of(result), "second-step") > 0) expect_true_bore(result);
    }
  }
}

TEST(EdgeProfile, AChamferTooNarrowToSeeIsCoveredWithNothingKnown) {
  for (const double breadth_px : {2.0, 2.5, 3.0}) {
    for (const double grey : {30.0, 85.0}) {
      SCOPED_TRACE(fmt::format("{} px, {} greys", breadth_px, grey));
      expect_true_bore(measure_bore(bore_scene(Disc{kBoreCentre, 60 + breadth_px, grey})));
    }
  }
}

TEST(EdgeProfile, AShadowOnOneSideIsWarnedOf) {
  const Scene scene = bore_scene(Disc{kBoreCentre + Vec2{1.5, 0}, 58.5, 85});
  for (const std::string& optics : {std::string(), kIdealBench}) {
    const Result result = measure_bore(scene, optics);
    EXPECT_THAT(codes_of(result), testing::Contains("edge-uneven"));
    expect_true_bore(result);
  }
}

TEST(EdgeProfile, UnevenLightCountsInU) {
  for (const Lighting lighting : {Lighting{.slope = {0.4, 0}}, Lighting{.falloff = 0.9}}) {
    Scene scene = bore_scene();
    scene.lighting = lighting;
    const Result result = measure_bore(scene, kIdealBench);
    EXPECT_THAT(notes_of(result), testing::IsEmpty());
    expect_true_bore(result);
    EXPECT_LT(result.characteristics[0].estimate.expanded, 0.6);
  }
}

TEST(EdgeProfile, AFilesGammaTagIsWeighedAgainstIt) {
  const Transfer srgb = Transfer::of_srgb();
  const Result coded = measure_bore(bore_scene(), {}, {.transfer = srgb}, srgb);
  EXPECT_THAT(codes_of(coded), testing::ElementsAre("gamma-tag"));
  expect_true_bore(coded);

  const Result linear = measure_bore(bore_scene(), {}, {}, srgb);
  EXPECT_THAT(notes_of(linear), testing::ElementsAre("gamma-tag-unused"));
  EXPECT_EQ(linear.characteristics[0].estimate.expanded,
            measure_bore(bore_scene()).characteristics[0].estimate.expanded);

  EXPECT_THAT(
      notes_of(measure_bore(bore_scene(), "optics.gamma = 'srgb'\n", {.transfer = srgb}, srgb)),
      testing::IsEmpty());
  EXPECT_THAT(notes_of(measure_bore(bore_scene(), kIdealBench, {}, srgb)),
              testing::ElementsAre("gamma-tag-unused"));
}

// An overexposed backlight that is a tenth brighter on one side moves the bore toward that side.
TEST(EdgeProfile, TheOffsetsVariationReachesACentre) {
  Scene scene = bore_scene();
  scene.lighting.slope = {0.3, 0};
  const Result result = measure_bore(scene, kIdealBench, {.exposure = 2});
  const Estimate& x = result.characteristics[1].estimate;
  EXPECT_GT(x.value - kBoreCentre.x, 10 * x.u_repeat);
  EXPECT_EQ(x.budget[0].source, ErrorSource::kEdgeVariation);
  expect_true_bore(result);
}

}  // namespace
}  // namespace sigmaray::test
