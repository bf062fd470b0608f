#include <fmt/core.h>
#include <gmock/gmock.h>

#include "acquisition/files/image_file.h"
#include "acquisition/simulator/simulator.h"
#include "core/files.h"
#include "inspection/inspector.h"
#include "tests/inspection/damaged_part.h"
#include "tests/support/figure.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

enum DrawnValue : std::size_t { kSizeA, kSizeB, kFormA, kFormB, kBoth };

std::vector<std::string> doubts_of(const Result& result) {
  return codes_of(result, Severity::kDoubt);
}

void expect_holds(const Result& result, std::size_t index, double truth, double largest_u) {
  const Estimate& estimate = result.characteristics.at(index).estimate;
  EXPECT_EQ(result.characteristics[index].failure, "");
  EXPECT_LE(estimate.lower, truth) << index;
  EXPECT_GE(estimate.upper, truth) << index;
  EXPECT_LT(estimate.expanded, largest_u) << index;
}

DrawnPart split_ring(double gap_px) {
  return {
      .cut = [=](Vec2 place) { return place.x > 110 && std::abs(place.y - 112.5) < gap_px / 2; }};
}

TEST(Damage, ACrackBetweenTwoRaysIsAGap) {
  const Result result = split_ring(1.5).measure();
  ASSERT_THAT(doubts_of(result), ElementsAre("contour-gap", "contour-gap"));
  EXPECT_THAT(result.diagnostics[0].text, HasSubstr("light where material should be"));
  EXPECT_EQ(result.characteristics[kSizeA].verdict(), Verdict::kUndecided);
}

TEST(Damage, ACrackUnderCloseRaysIsAGap) {
  const DrawnPart bar{.ring = false,
                      .size_px = {20, 20},
                      .cut = [](Vec2 place) { return std::abs(place.x - 53.5) < 1; },
                      .blur_px = 1.6,
                      .rays = 180};
  EXPECT_THAT(doubts_of(bar.measure()), ElementsAre("contour-gap", "contour-gap"));
}

TEST(Damage, AThinWebAcrossABoreIsAGap) {
  const DrawnPart part{.cover = [](Vec2 place) {
    return std::abs(place.y - 111.5) < 1 && std::abs(place.x - 110) < 70;
  }};
  EXPECT_THAT(part.measure().diagnostics.warnings(),
              Contains(HasSubstr("b: material covers the edge")));
}

TEST(Damage, MaxGapAllowsASplitRingAndNoWiderGap) {
  const Result result = split_ring(50).measure(kIdealBench + "edge.max_gap = 60");
  EXPECT_THAT(codes_of(result), IsEmpty());
  EXPECT_EQ(result.verdict(), Verdict::kConforming);
  expect_holds(result, kSizeA, 180, 0.15);
  EXPECT_THAT(doubts_of(split_ring(50).measure("edge.max_gap = 40")), Contains("contour-gap"));
}

TEST(Damage, AnAllowedGapExcusesNoNickBesideIt) {
  DrawnPart part = split_ring(30);
  part.course[0] = notch(10, 50, -8);
  const Result result = part.measure("edge.max_gap = 40");
  EXPECT_THAT(doubts_of(result), ElementsAre("contour-damaged"));
  EXPECT_EQ(result.characteristics[kFormA].verdict(), Verdict::kNonconforming);
}

TEST(Damage, ANarrowNotchIsNoFaultyPixel) {
  for (const double blur_px : {0.8, 1.3, 2.0}) {
    EXPECT_NE((DrawnPart{.course = {notch(42, 1.5 * blur_px, -9)}, .blur_px = blur_px}
                   .measure()
                   .verdict()),
              Verdict::kConforming)
        << blur_px;
  }
}

TEST(Damage, ALooseSlugBlocksABore) {
  const auto with_chip = [](double radius_px) {
    return DrawnPart{.cover =
                         [=](Vec2 place) {
                           return norm(place - Vec2{105, 110}) < radius_px;
                         }}
        .measure();
  };
  EXPECT_THAT(doubts_of(with_chip(30)), ElementsAre("bore-blocked"));
  EXPECT_EQ(with_chip(3).verdict(), Verdict::kConforming);
}

TEST(Damage, ATabKeepsThePinOutEvenBeyondTheSearch) {
  const DrawnPart part{.course = {{{}, notch(100, 14, 25)}}};
  const std::string plan =
      R"(element = [{name = 'b', kind = 'circle', center = [110, 110], radius = 60}]
characteristic = [{name = 'pin', kind = 'diameter', of = 'b', method = 'inscribed', tolerance = [119, 121]},
                  {name = 'size', kind = 'diameter', of = 'b', tolerance = [119, 121]}])";
  const Result result = measure_image(plan, part.image());
  EXPECT_NEAR(result.characteristics[0].estimate.value, 95, 0.3);
  EXPECT_EQ(result.verdict(), Verdict::kNonconforming);
  EXPECT_EQ(result.characteristics[1].verdict(), Verdict::kUndecided);
  EXPECT_THAT(result.diagnostics[0].text, HasSubstr("material covers the edge"));
}

TEST(Damage, ANickCountsWhereASpeckOfItsSizeIsLeftOut) {
  for (const int rays : {6, 12, 100}) {
    const Result nicked = DrawnPart{.course = {notch(20, 8, -2.5)}, .rays = rays}.measure();
    EXPECT_NEAR(nicked.characteristics[kFormA].estimate.value, 2.55, 0.2) << rays;
    EXPECT_EQ(nicked.verdict(), Verdict::kNonconforming);
    EXPECT_THAT(codes_of(nicked), ElementsAre("nick-or-dust"));
    const Result dusty =
        DrawnPart{.course = {notch(20, 8, 2.5)}, .rays = rays}.measure(kIdealBench);
    EXPECT_EQ(dusty.verdict(), Verdict::kConforming);
    EXPECT_THAT(codes_of(dusty), Contains("outliers-decide"));
  }
  const DrawnPart glint{.course = {notch(20, 8, -2.5)}};
  EXPECT_EQ(glint.measure("optics.light = 'top'").characteristics[kFormA].verdict(),
            Verdict::kConforming);
}

TEST(Damage, MaxOutlierSetsWhatIsASpeck) {
  const DrawnPart lump{.course = {notch(20, 14, 10)}};
  EXPECT_THAT(doubts_of(lump.measure()), ElementsAre("contour-damaged"));
  EXPECT_NEAR(lump.measure().characteristics[kFormA].estimate.value, 10.2, 0.4);
  EXPECT_EQ(lump.measure(kIdealBench + "edge.max_outlier = 12").verdict(), Verdict::kConforming);
  const DrawnPart speck{.course = {notch(20, 8, 2.5)}};
  EXPECT_THAT(doubts_of(speck.measure("edge.max_outlier = 1")), ElementsAre("contour-damaged"));
  const DrawnPart nicked{.course = {notch(20, 14, -10)}};
  EXPECT_THAT(doubts_of(nicked.measure()), ElementsAre("contour-damaged"));
  EXPECT_THAT(doubts_of(nicked.measure("edge.max_outlier = 12")), IsEmpty());
  EXPECT_EQ(nicked.measure("edge.max_outlier = 12").verdict(), Verdict::kNonconforming);
}

TEST(Damage, WhatLiesOutsideTheImageIsADoubt) {
  const DrawnPart part{.width = 190};
  EXPECT_THAT(doubts_of(part.measure()), ElementsAre("contour-outside-image"));
  EXPECT_EQ(part.measure(kIdealBench + "edge.max_gap = 130").verdict(), Verdict::kConforming);
}

TEST(Damage, TeethInStepWithTheRaysAreSeen) {
  for (const int teeth : {50, 99, 100}) {
    SCOPED_TRACE(teeth);
    DrawnPart part{.centre = {110, 110}, .size_px = {100, 60}, .blur_px = 0.9};
    part.course[0] = wave(part.length_px(0) / teeth, 1);
    const Result result = part.measure();
    EXPECT_NEAR(result.characteristics[kSizeA].estimate.value, 200, 0.08);
    expect_holds(result, kFormA, 2, 0.9);  // the blur hides up to 0.8 px of the teeth
    EXPECT_NEAR(result.characteristics[kFormA].estimate.value, 2, 0.25);
    EXPECT_LT(result.characteristics[kBoth].estimate.value, 0.1);
    EXPECT_EQ(result.characteristics[kFormA].verdict(), Verdict::kNonconforming);
    EXPECT_THAT(codes_of(result), Contains("teeth"));
    ASSERT_EQ(result.elements[0].points.size(), 100);
    EXPECT_NEAR(norm(result.elements[0].points[25].ray.origin_px - Vec2{110, 210}), 0, 1e-9);
  }
}

TEST(Damage, EvenlySpacedSpikesAreNoDust) {
  DrawnPart part;
  part.course[0] = [pitch_px = part.length_px(0) / 20](double along_px) {
    return std::fmod(along_px + 10, pitch_px) < 5 ? 2 : 0;
  };
  EXPECT_EQ(part.measure().characteristics[kFormA].verdict(), Verdict::kNonconforming);
}

TEST(Damage, ARoughBentRingKeepsEveryRay) {
  for (int seed = 0; seed < 6; ++seed) {
    Scene scene{680, 680, 210, 0.8, {{{339.5, 339.5}, 310, -180, {{3, 3.5 + seed, 60.0 * seed}}}}};
    std::mt19937 random(seed);
    for (int order = 7; order < 90; order += 6)
      scene.discs[0].lobing.push_back({order, 0.17, static_cast<double>(random() % 360)});
    const Result result = measure_image(
        R"(element = [{name = 'c', kind = 'circle', center = [339.5, 339.5], radius = 310}]
characteristic = [{name = 'd', kind = 'diameter', of = 'c'}])",
        Simulator(scene).frame(0));
    EXPECT_EQ(result.elements[0].count(RayStatus::kOk), 100) << seed;
    EXPECT_NEAR(result.characteristics[0].estimate.value, 620, 0.06) << seed;
    EXPECT_THAT(codes_of(result), IsEmpty()) << seed;
  }
}

TEST(Damage, ACircleThatLeavesItsSearchRangeIsMeasuredAllRound) {
  DrawnPart part{.size_px = {70, 0}};
  part.course[0] = wave(part.length_px(0) / 3, 1);
  const Result result = measure_image(
      kIdealBench +
          R"(element = [{name = 'a', kind = 'circle', center = [98, 110], radius = 70, search = 8}]
characteristic = [{name = 'd', kind = 'diameter', of = 'a'}])",
      part.image());
  expect_holds(result, 0, 140, 0.3);
  EXPECT_THAT(doubts_of(result), IsEmpty());
  EXPECT_THAT(result.diagnostics.warnings(), Contains(HasSubstr("move the element by (12, 0)")));
}

TEST(Damage, WhatTheFormCouldDoInAGapCountsInU) {
  int held = 0;
  for (int i = 0; i < 24; ++i) {
    DrawnPart part{.size_px = {80, 0}, .width = 185 - 2 * i};
    part.course[0] = wave(part.length_px(0) / (2 + i % 3), 1, 0.8 * i);
    const Estimate estimate =
        measure_image(
            kIdealBench +
                R"(element = [{name = 'a', kind = 'circle', center = [110, 110], radius = 80}]
characteristic = [{name = 'd', kind = 'diameter', of = 'a'}])",
            part.image())
            .characteristics[0]
            .estimate;
    held += std::abs(estimate.value - 160) <= estimate.expanded ? 1 : 0;
    EXPECT_LT(estimate.expanded, 5) << i;
  }
  EXPECT_GE(held, 23);
}

TEST(Damage, JoinedRaysAndPiecesGetTheCirclesCurvatureCorrection) {
  const Image image =
      Simulator({100, 100, 200, 2, {{{50, 50}, 15, -170}}}, CameraModel::noiseless()).frame(0);
  for (const std::string_view kind : {"point", "circle"}) {
    std::string elements;
    std::string names;
    for (int i = 0; i < 12; ++i) {
      const Vec2 at = Vec2{50, 50} + 15 * unit_vector(radians(30 * i));
      elements += fmt::format(
          "{{name = 'p{}', view = 'v', kind = '{}', search = 9, {}}},\n", i, kind,
          kind == "point" ? fmt::format("at = [{}, {}], direction = {}", at.x, at.y,
                                        (30 * i + 180 * (i % 2)) % 360)
                          : fmt::format("center = [50, 50], radius = 15, rays = 8, arc = [{}, {}]",
                                        30 * i, 30 * i + 26));
      names += fmt::format("'p{}',", i);
    }
    const Result result = measure_image(fmt::format(R"(view = [{{name = 'v', stage = [0, 0]}}]
element = [{}{{name = 'c', kind = 'circle', join = [{}]}}]
characteristic = [{{name = 'd', kind = 'diameter', of = 'c'}}])",
                                                    elements, names),
                                        image);
    EXPECT_NEAR(result.characteristics[0].estimate.value, 30, 0.03) << kind;  // 29.72 without
  }
}

TEST(Assignment, ABoreThatWasNeverPunchedFails) {
  const DrawnPart part{.size_px = {66, 54}, .course = {{{}, [](double) { return 500; }}}};
  const Result result = part.measure();
  EXPECT_THAT(result.elements[1].failure, HasSubstr("that of 'a'"));
  EXPECT_EQ(result.characteristics[kSizeA].verdict(), Verdict::kConforming);
  EXPECT_EQ(result.characteristics[kBoth].verdict(), Verdict::kFailed);
}

TEST(Assignment, AMovedBarKeepsBothItsEdges) {
  const DrawnPart planned{.ring = false, .size_px = {6, 6}};
  for (const double shift_px : {-9.0, 6.0, 7.0}) {
    DrawnPart part = planned;
    part.centre.y = 110 + shift_px;
    const Result result = measure_image(planned.plan(kIdealBench), part.image());
    expect_holds(result, kSizeA, 12, 0.15);
    EXPECT_THAT(doubts_of(result), IsEmpty()) << shift_px;
  }
}

TEST(Assignment, APointKeepsOffALinesEdge) {
  const Result result = measure_image(
      kIdealBench + R"(element = [{name = 'a', kind = 'line', from = [20, 109], to = [200, 109]},
  {name = 'p', kind = 'point', at = [90, 119], direction = 90}]
characteristic = [{name = 'd', kind = 'distance', of = ['a', 'p']}])",
      DrawnPart{.ring = false, .centre = {110, 120}, .size_px = {6, 6}}.image());
  expect_holds(result, 0, 12, 0.2);
}

TEST(Assignment, OneEdgeMayBeNamedTwice) {
  const Result result = measure_image(
      kIdealBench + R"(element = [{name = 'a', kind = 'circle', center = [110, 110], radius = 90},
  {name = 'again', kind = 'circle', center = [111, 110], radius = 91, arc = [0, 120], rays = 30}]
characteristic = [{name = 'd', kind = 'diameter', of = 'a'}, {name = 'e', kind = 'diameter', of = 'again'}])",
      DrawnPart{}.image());
  expect_holds(result, 0, 180, 0.15);
  expect_holds(result, 1, 180, 0.2);
  EXPECT_THAT(codes_of(result), IsEmpty());
}

class DamageOutsideData : public OutsideData {
 protected:
  static std::string washer_plan() {
    return read_file(source_dir() / "examples/washers/plan.toml", 1 << 20) +
           "tolerance = [18, 20]\n";
  }
};

TEST_F(DamageOutsideData, DustOnWashersRaisesNoDoubt) {
  int quiet = 0;
  for (const ImageRef& file : list_images({outside_data_dir() / "washers"}).images) {
    quiet += doubts_of(measure_image(washer_plan(), load_frame(file).image)).empty() ? 1 : 0;
  }
  EXPECT_GE(figure("washers without a doubt", quiet), 23);
}

TEST_F(DamageOutsideData, AGapOrANickInAWasherIsNotConforming) {
  const Image clean =
      load_frame(list_images({outside_data_dir() / "washers"}).images.front()).image;
  const Result before = measure_image(washer_plan(), clean);
  ASSERT_EQ(before.verdict(), Verdict::kConforming);
  const Shape bore = before.elements[1].fit_px;
  for (const auto& [span_deg, depth_px] :
       {std::pair{10.0, 200.0}, {degrees(50 / bore.radius), 10.0}}) {
    Image painted = clean;
    for (int i = 0; i < std::ssize(painted.pixels); ++i) {
      const int row = i / clean.width;
      const Vec2 place{1.0 * (i % clean.width), 1.0 * row};
      const double turn_deg = degrees(turn_rad(unit_vector(1), place - bore.centre));
      if (turn_deg > 0 && turn_deg < span_deg && bore.residual(place) < depth_px)
        painted.pixels[i] = 255;
    }
    const Result result = measure_image(washer_plan(), painted);
    EXPECT_EQ(result.verdict(), Verdict::kUndecided);
    EXPECT_THAT(doubts_of(result), Contains(depth_px > 20 ? "contour-gap" : "contour-damaged"));
  }
}

}  // namespace
}  // namespace sigmaray::test
