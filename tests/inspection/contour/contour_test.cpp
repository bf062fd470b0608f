#include <gtest/gtest.h>

#include <random>

#include "tests/inspection/element_scenes.h"

namespace sigmaray::test {
namespace {

// Rims at 88 (light to dark, the highest), 98 (dark to light) and 111 (dark to light).
Scene three_rims() {
  return {300,
          300,
          160,
          1.2,
          {{kDiscCentre, 111, -60}, {kDiscCentre, 98, -70}, {kDiscCentre, 88, 150}}};
}

// Overlapping grains.
Image texture(double grain_px) {
  std::minstd_rand random(5);  // NOLINT(cert-msc32-c,cert-msc51-cpp): a repeatable scene
  Scene scene{300, 300, 128, grain_px / 2};
  for (int i = 0; i < 20000 / square(grain_px); ++i) {
    const Vec2 place{static_cast<double>(random() % 3000) / 10,
                     static_cast<double>(random() % 3000) / 10};
    scene.discs.push_back({place, grain_px, i % 2 == 0 ? 30.0 : -30.0});
  }
  return Simulator(scene).frame(0);
}

TEST(Contour, IsChosenAsAWholeEvenWhereThePartIsOffCentre) {
  const Image image = Simulator(three_rims()).frame(0);
  struct Case {
    Polarity polarity;
    EdgeChoice choice;
    double radius_px;
  };
  for (const auto& [polarity, choice, radius_px] :
       {Case{Polarity::kAuto, EdgeChoice::kNearest, 98},
        Case{Polarity::kAuto, EdgeChoice::kFirst, 88},
        Case{Polarity::kAuto, EdgeChoice::kLast, 111},
        Case{Polarity::kAuto, EdgeChoice::kStrongest, 88},
        Case{Polarity::kLightToDark, EdgeChoice::kNearest, 88},
        Case{Polarity::kDarkToLight, EdgeChoice::kFirst, 98}}) {
    ElementPlan circle = circle_at(kDiscCentre + Vec2{6, -4}, 100);
    circle.edge = {.polarity = polarity, .choice = choice};
    const ElementPoints found = points_in(image, circle);
    EXPECT_NEAR(found.fit_px.radius, radius_px, 0.03);
    EXPECT_EQ(count_of(found, RayStatus::kOk), 100);
  }
}

TEST(Contour, TellsItsPolarityAndNeighbours) {
  const Image image = Simulator(three_rims()).frame(0);
  ElementPlan circle = circle_at(kDiscCentre, 98);
  circle.search_px = 3;
  ThreadPool pool;
  const Contour contour = find_contour(image.view(), noise_of(), circle, lay_rays(circle), pool);
  EXPECT_EQ(contour.polarity, Polarity::kDarkToLight);
  EXPECT_NEAR(contour.hints[7].gap_before_px, 10, 0.3);
  EXPECT_NEAR(contour.hints[7].gap_after_px, 13, 0.3);
  circle.edge.polarity = Polarity::kLightToDark;
  EXPECT_TRUE(points_in(image, circle).failure.starts_with("no edge of the stated polarity"));
  EXPECT_TRUE(warns(points_in(image, circle_at(kDiscCentre, 93)), "equally near"));
}

TEST(Contour, NeedsNoMoreRaysThanTheShapeHasParameters) {
  const Image image = Simulator(three_rims()).frame(0);
  EXPECT_NEAR(points_in(image, circle_at({153, 148}, 100, {}, 3)).fit_px.radius, 98, 0.15);
  EXPECT_NEAR(points_in(image, point_at({250, 149.6})).fit_px.centre.x, 248.3, 0.15);
  const Scene bar{100, 100, 200, 1.2, {}, {{{50, 70}, 300, 40, 0, -170}}};
  EXPECT_NEAR(points_in(bar, line_along({20, 45}, {80, 53}, {}, 2)).fit_px.centre.y, 50, 0.1);
}

TEST(Contour, ASmallCirclesFarSideIsOnlyANeighbour) {
  const Image image = Simulator(dark_disc(5, 1)).frame(0);
  ElementPlan circle = circle_at(kDiscCentre + Vec2{2, 1}, 5);
  circle.edge.choice = EdgeChoice::kFirst;
  const ElementPoints found = points_in(image, circle);
  EXPECT_NEAR(found.fit_px.radius, 5, 0.03);
  EXPECT_NEAR(found.edges[7].gap_px, 10, 0.5);
}

TEST(Contour, YieldsNeitherToSpecksNorToAFragment) {
  Scene scene = dark_disc(90);
  for (int i = 0; i < 12; ++i) {
    scene.discs.push_back({kDiscCentre + 103 * unit_vector(radians(30 * i)), 3, -170});
  }
  EXPECT_NEAR(points_in(scene, circle_at(kDiscCentre, 100)).fit_px.radius, 90, 0.02);
  scene.discs.erase(scene.discs.begin());
  EXPECT_NE(points_in(scene, circle_at(kDiscCentre, 100)).failure, "");

  const Scene bars{300, 100, 200,
                   1.2, {},  {{{150, 90}, 600, 60, 0, -170}, {{50, 40}, 100, 12, 0, -170}}};
  const ElementPoints found = points_in(bars, line_along({10, 48}, {290, 48}));
  EXPECT_NEAR(found.fit_px.centre.y, 60, 0.02);
  EXPECT_TRUE(warns(found, "passed over"));
}

TEST(Contour, SaysWhyRaysFail) {
  const Scene cut = moved(dark_disc(), {-100, 0});
  const ElementPoints found = points_in(cut, circle_at(kDiscCentre - Vec2{100, 0}, 100));
  EXPECT_NEAR(found.fit_px.radius, 100, 0.03);
  EXPECT_EQ(found.edges[50].status, RayStatus::kOutsideImage);
  EXPECT_EQ(count_of(found, RayStatus::kOutsideImage) + count_of(found, RayStatus::kOk), 100);
  EXPECT_TRUE(warns(found, "outside image"));
  EXPECT_EQ(points_in(cut, circle_at({900, 900}, 100)).failure, "it lies outside the image");

  Scene faint = dark_disc();
  faint.discs[0].step_grey = -7;
  const ElementPoints pale =
      points_in(faint, circle_at(kDiscCentre, 100), CameraModel::noiseless());
  EXPECT_EQ(pale.failure, "no edge with enough contrast was found");
  EXPECT_EQ(count_of(pale, RayStatus::kLowContrast), 100);
}

TEST(Contour, NoiseAndTextureGiveNoNumber) {
  const Image noisy = Simulator({300, 300, 128}, {.read_noise_grey = 25}).frame(0);
  for (const Image& image : {Simulator({300, 300}).frame(0), noisy, texture(3), texture(6)}) {
    for (int i = 0; i < 8; ++i) {
      const Vec2 place{120.0 + 9 * i, 180.0 - 7 * i};
      for (const ElementPlan& element :
           {circle_at(place, 90), circle_at(place, 20), circle_at(place, 50, {}, 3),
            line_along(place, place + Vec2{100, 20}),
            line_along(place, place + Vec2{9, 60}, {}, 2)}) {
        EXPECT_NE(points_in(image, element).failure, "") << i << " " << element.radius_px;
      }
    }
  }
  EXPECT_NE(points_in(noisy, point_at({150, 150})).failure, "");
}

TEST(Contour, AnotherShapeIsNoCircle) {
  const Scene square{300, 300, 200, 1.2, {}, {{kDiscCentre, 100, 100, 0, -170}}};
  EXPECT_NE(points_in(square, circle_at(kDiscCentre, 56)).failure, "");
  ElementPlan arc = circle_at(kDiscCentre, 52);
  arc.arc_from_deg = -30;
  arc.arc_span_deg = 60;
  EXPECT_NE(points_in(square, arc).failure, "");
}

}  // namespace
}  // namespace sigmaray::test
