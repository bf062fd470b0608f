#include "features/noise_curve.h"

#include <gtest/gtest.h>

namespace sigmaray {
namespace {

TEST(NoiseCurve, IsLinearBetweenKnotsAndConstantBelow) {
  const NoiseCurve curve{{{20, 2}, {100, 10}, {200, 5}}};
  EXPECT_DOUBLE_EQ(curve.variance_at(0), 2);
  EXPECT_DOUBLE_EQ(curve.variance_at(60), 6);
  EXPECT_DOUBLE_EQ(curve.variance_at(100), 10);
  EXPECT_DOUBLE_EQ(curve.variance_at(150), 7.5);
}

TEST(NoiseCurve, KeepsItsSlopeAboveTheKnotsButNeverFalls) {
  EXPECT_DOUBLE_EQ((NoiseCurve{{{50, 6}, {150, 8}}}.variance_at(250)), 10);
  EXPECT_DOUBLE_EQ((NoiseCurve{{{50, 8}, {150, 6}}}.variance_at(250)), 6);
}

TEST(NoiseCurve, GrowsInProportionAboveOnePlateau) {
  EXPECT_DOUBLE_EQ((NoiseCurve{{{15, 3}}}.variance_at(150)), 30);
  // Two knots close together tell no slope for so far.
  EXPECT_NEAR((NoiseCurve{{{12, 3}, {15, 3}}}.variance_at(150)), 30, 1);
}

TEST(NoiseCurve, StaysModerateAboveAPlateauAtBlack) {
  EXPECT_DOUBLE_EQ((NoiseCurve{{{0, 1}}}.variance_at(200)), 51);
}

TEST(NoiseCurve, TellsWhichLevelsAreExtrapolated) {
  const NoiseCurve both{{{40, 2}, {200, 9}}};
  for (const double value : {30, 120, 215}) EXPECT_FALSE(both.is_extrapolated(value));
  const NoiseCurve dark{{{15, 3}}};
  EXPECT_FALSE(dark.is_extrapolated(18));
  EXPECT_TRUE(dark.is_extrapolated(128));
  EXPECT_TRUE((NoiseCurve{{{200, 9}}}.is_extrapolated(40)));
}

}  // namespace
}  // namespace sigmaray
