#include "inspection/alignment/locate.h"

#include <gtest/gtest.h>

#include <random>

#include "acquisition/files/image_file.h"
#include "acquisition/simulator/simulator.h"
#include "tests/support/files.h"

namespace sigmaray {
namespace {

GreyNoise flat_noise(double sd) {
  GreyNoise noise;
  noise.by_level.fill(square(sd));
  return noise;
}

Location locate_in(const Scene& scene, const ElementPlan& element, double reach_px,
                   const CameraModel& camera = {}) {
  return locate(Simulator(scene, camera).frame(0).view(), flat_noise(2), element, reach_px);
}

ElementPlan circle(Vec2 centre_px, double radius_px) {
  return {.centre_px = centre_px, .radius_px = radius_px};
}

const ElementPlan kLine{.kind = ShapeKind::kLine, .from_px = {60, 100}, .to_px = {200, 100}};
const ElementPlan kPoint{.kind = ShapeKind::kPoint, .centre_px = {128, 100}, .direction = {0, 1}};

testing::AssertionResult shifted(const Location& found, Vec2 shift_px, double within_px = 0.3) {
  if (!found.failure.empty()) return testing::AssertionFailure() << found.failure;
  return testing::AssertionResult(norm(found.shift_px - shift_px) < within_px)
         << "shift " << found.shift_px.x << ", " << found.shift_px.y;
}

// Overlapping specks of either sign.
Scene speckled(Scene scene, int count, double radius_px, double step_grey, unsigned seed) {
  std::mt19937 random(seed);
  const auto share = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
  for (int i = 0; i < count; ++i) {
    scene.discs.push_back({{share() * scene.width, share() * scene.height},
                           radius_px * (0.5 + share()),
                           i % 2 == 0 ? step_grey : -step_grey});
  }
  return scene;
}

TEST(Locate, FindsCirclesOfAnySizeDepthAndPolarity) {
  for (const double radius : {5.0, 9.0, 21.0, 60.0}) {
    for (const double step : {-150.0, 14.0}) {
      const Scene scene{.discs = {{{150.3, 99.6}, radius * 1.1, step}}};
      const Location found =
          locate_in(scene, circle({110, 130}, radius), 10'000, {.bits = step > 0 ? 16 : 8});
      EXPECT_TRUE(shifted(found, {40.3, -30.4})) << radius << " " << step;
      EXPECT_TRUE(found.diagnostics.warnings().empty());
    }
  }
}

TEST(Locate, FindsACircleThatIsPartlyOutsideDustyOrLobed) {
  EXPECT_TRUE(
      shifted(locate_in({.discs = {{{10, 40}, 80, -150}}}, circle({60, 90}, 80), 100), {-50, -50}));
  const Scene dusty = speckled({.discs = {{{140, 120}, 70, -100}}}, 150, 2.5, 50, 1);
  EXPECT_TRUE(shifted(locate_in(dusty, circle({100, 100}, 75), 100), {40, 20}));
  const Scene lobed{.discs = {{{140, 120}, 90, -150, {{3, 3, 20}}}}};
  EXPECT_TRUE(shifted(locate_in(lobed, circle({100, 100}, 90), 100), {40, 20}));
}

TEST(Locate, FindsArcs) {
  ElementPlan arc = circle({100, 100}, 80);
  arc.arc_from_deg = 200;
  arc.arc_span_deg = 90;
  EXPECT_TRUE(shifted(locate_in({.discs = {{{140, 130}, 84, -150}}}, arc, 100), {40, 30}));
  arc = circle({500, 2100}, 2000);
  arc.arc_from_deg = 260;
  arc.arc_span_deg = 20;
  const Scene scene{.width = 1000, .discs = {{{530, 2060}, 2000, -150}}};
  EXPECT_TRUE(shifted(locate_in(scene, arc, 100), {30, -40}));
}

TEST(Locate, TellsRimsApartByRadiusAndPolarity) {
  const Scene ring{.discs = {{{140, 120}, 70, -150}, {{142, 120}, 61, 150}}};
  ElementPlan rim = circle({100, 100}, 68);
  EXPECT_TRUE(shifted(locate_in(ring, rim, 100), {40, 20}));
  rim.edge.polarity = Polarity::kLightToDark;
  EXPECT_TRUE(shifted(locate_in(ring, rim, 100), {42, 20}));
}

TEST(Locate, TakesTheRightRadiusAndThenTheNearestWithAWarning) {
  Scene array{.width = 600, .height = 600};
  for (int x = 15; x < 600; x += 30) {
    for (int y = 15; y < 600; y += 30) array.discs.push_back({{x + 0.2, y + 0.4}, 8, -150});
  }
  const Location nearest = locate_in(array, circle({440, 470}, 8), 1000);
  EXPECT_TRUE(shifted(nearest, {-4.8, -4.6}));
  EXPECT_EQ(nearest.diagnostics.warnings().size(), 1);

  array.discs[21].radius_px = 11;
  const Location unique = locate_in(array, circle({100, 100}, 11), 200);
  EXPECT_TRUE(shifted(unique, {-54.8, -54.6}));
  EXPECT_TRUE(unique.diagnostics.warnings().empty());
}

TEST(Locate, RefusesOtherShapesAndPartsBeyondReach) {
  const ElementPlan element = circle({100, 100}, 40);
  const Location far = locate_in({.discs = {{{150, 150}, 40, -150}}}, element, 60);
  EXPECT_NE(far.failure.find("no circle of radius 20 to 60 px"), std::string::npos);
  EXPECT_NE(locate_in({.discs = {{{120, 120}, 70, -150}}}, element, 100).failure, "");
  EXPECT_NE(locate_in({.bars = {{{120, 120}, 80, 80, 10, -150}}}, element, 100).failure, "");
  EXPECT_NE(locate_in({}, circle({-1e6, 1e6}, 1e6), 10'000).failure, "");
}

TEST(Locate, RefusesNoiseAndTexture) {
  const Scene grey{.background_grey = 128};
  const std::vector<Image> images{Simulator(grey).frame(0),
                                  Simulator(grey, {.read_noise_grey = 20}).frame(0),
                                  Simulator(speckled(grey, 6000, 2.5, 25, 2)).frame(0)};
  for (const Image& image : images) {
    for (const ElementPlan& element :
         {circle({128, 128}, 5), circle({128, 128}, 20), circle({128, 128}, 90), kLine, kPoint}) {
      EXPECT_NE(locate(image.view(), flat_noise(2), element, 100).failure, "")
          << "image " << &image - images.data() << ", radius " << element.radius_px << ", kind "
          << static_cast<int>(element.kind);
    }
  }
}

TEST(Locate, ShiftsLinesAndPointsAlongTheirRays) {
  // Edges at y = 40.25 (falling), 130.25 (rising), 170 (falling) and 200 (rising); a speck at 105.
  const Scene scene{.discs = {{{128, 105}, 2, 60}},
                    .bars = {{{128, 85.25}, 900, 90, 0, -100}, {{128, 185}, 900, 30, 0, -170}}};
  for (ElementPlan element : {kLine, kPoint}) {
    EXPECT_TRUE(shifted(locate_in(scene, element, 10'000), {0, 30.25}));
    EXPECT_NE(locate_in(scene, element, 25).failure, "");
    element.edge.choice = EdgeChoice::kLast;
    EXPECT_TRUE(shifted(locate_in(scene, element, 120), {0, 100}));
    element.edge = {.polarity = Polarity::kLightToDark};
    EXPECT_TRUE(shifted(locate_in(scene, element, 120), {0, -59.75}));
    element.edge.choice = EdgeChoice::kStrongest;
    EXPECT_TRUE(shifted(locate_in(scene, element, 120), {0, 70}));
  }
}

TEST(Locate, FollowsATiltedLine) {
  const Scene scene{.bars = {{{130, 260}, 900, 200, 5, -150}}};
  EXPECT_TRUE(shifted(locate_in(scene, kLine, 100), {0, 160 - 100 / std::cos(radians(5))}));
}

using LocateOutsideData = test::OutsideData;

TEST_F(LocateOutsideData, FindsEveryWasherByEitherRim) {
  const ImageList list = list_images({test::outside_data_dir() / "washers"});
  ASSERT_EQ(list.images.size(), 25);
  for (const ImageRef& ref : list.images) {
    const Image image = load_frame(ref).image;
    const Location outer = locate(image.view(), flat_noise(2), circle({1007, 764}, 680), 200);
    const Location inner = locate(image.view(), flat_noise(2), circle({1007, 764}, 547.5), 200);
    EXPECT_EQ(outer.failure, "") << ref.name;
    EXPECT_TRUE(shifted(inner, outer.shift_px, 5)) << ref.name;  // the rims are not concentric
    EXPECT_TRUE(outer.diagnostics.warnings().empty() && inner.diagnostics.warnings().empty())
        << ref.name;
  }
}

}  // namespace
}  // namespace sigmaray
