#include "inspection/studies/drift_watch.h"

#include <gmock/gmock.h>

#include <random>

namespace sigmaray {
namespace {

using testing::HasSubstr;

// What the watch first says of 300 results. Both values have a u_repeat of 0.01 and scatter by
// that, besides the x and the diameter that `change_at` gives for each result.
std::string first_finding(bool continuous, const std::function<Vec2(int, double)>& change_at) {
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 0.01);
  DriftWatch watch;
  for (int i = 0; i < 300; ++i) {
    const Vec2 change = change_at(i, 100 * noise(random));
    Result result{.elements = {{.failure = "", .fit_px = {.centre = {change.x, 0}}}}};
    result.characteristics = {
        {{"place", CharacteristicKind::kX}, "", {change.x + noise(random), 0.01}},
        {{"size", CharacteristicKind::kDiameter}, "", {change.y + noise(random), 0.01}}};
    const Diagnostics found = watch.add(result, continuous);
    if (!found.empty()) return found[0].text;
  }
  return {};
}

TEST(DriftWatch, TellsOfDriftFromAnySource) {
  for (const bool continuous : {false, true}) {
    EXPECT_THAT(first_finding(continuous,
                              [](int i, double) {
                                return Vec2{0.0005 * i, 0};
                              }),
                HasSubstr("place: the scene lies still, but its value has drifted"));
  }
}

TEST(DriftWatch, TellsOfAShakeThatSetsInOnlyOnAFreeRunningCamera) {
  const auto shaken = [](int i, double draw) { return Vec2{i > 100 ? 0.15 * draw : 0, 0}; };
  EXPECT_THAT(first_finding(true, shaken), HasSubstr("times as much as u_repeat"));
  EXPECT_EQ(first_finding(false, shaken), "");
}

TEST(DriftWatch, IsSilentOnAStillSceneAMovedPartAndOtherParts) {
  for (const bool continuous : {false, true}) {
    EXPECT_EQ(first_finding(continuous, [](int, double) { return Vec2{}; }), "");
    EXPECT_EQ(first_finding(continuous,
                            [](int i, double) {
                              return Vec2{i < 100 ? 0 : 0.3, 0};
                            }),
              "");
    EXPECT_EQ(first_finding(continuous, [](int i, double) { return Vec2{0, 0.2 * (i % 3)}; }), "");
    EXPECT_EQ(first_finding(continuous, [](int, double draw) { return Vec2{3 * draw, 0}; }), "");
  }
  EXPECT_EQ(first_finding(false,
                          [](int i, double draw) {
                            return Vec2{0, 0.001 * i + 0.04 * draw};
                          }),
            "");
}

}  // namespace
}  // namespace sigmaray
