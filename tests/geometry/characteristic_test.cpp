#include "geometry/characteristic.h"

#include <gtest/gtest.h>

#include <array>

#include "core/error.h"

namespace sigmaray {
namespace {

using enum CharacteristicKind;
using enum ShapeKind;

constexpr Shape kBore{.kind = kCircle, .centre = {3, -4}, .radius = 2};
constexpr Shape kOrigin{.kind = kPoint};
constexpr Shape kLevel{.kind = kLine, .centre = {10, 1}, .direction = {1, 0}};
constexpr Shape kSloped{.kind = kLine, .centre = {0, 6}, .direction = {-0.6, 0.8}};

TEST(Characteristic, SizesAndPositions) {
  EXPECT_EQ(evaluate(kDiameter, kBore, {}), 4);
  EXPECT_EQ(evaluate(kRadius, kBore, {}), 2);
  EXPECT_EQ(evaluate(kX, kLevel, {}), 10);
  EXPECT_EQ(evaluate(kY, kBore, {}), -4);
}

TEST(Characteristic, DistancesAreNeverNegative) {
  EXPECT_DOUBLE_EQ(evaluate(kDistance, kBore, kOrigin), 5);
  EXPECT_DOUBLE_EQ(evaluate(kDistance, kBore, kLevel), 5);
  EXPECT_DOUBLE_EQ(evaluate(kDistance, kLevel, kOrigin), 1);
  EXPECT_DOUBLE_EQ(evaluate(kDistance, kLevel, kSloped), 5);
  EXPECT_DOUBLE_EQ(evaluate(kDistance, kSloped, kOrigin), 3.6);
}

TEST(Characteristic, AnglesFollowTheDirections) {
  EXPECT_NEAR(evaluate(kAngle, kLevel, kSloped), 126.869897646, 1e-9);
  EXPECT_NEAR(evaluate(kAngle, kSloped, kLevel), 126.869897646, 1e-9);
  EXPECT_EQ(evaluate(kAngle, kLevel, kLevel), 0);
}

TEST(Characteristic, FormValuesNeedASparePoint) {
  const std::array residuals{1.0, -1.0, 2.0, -2.0};
  EXPECT_EQ(evaluate_form(kRoundness, kCircle, residuals), 4);
  EXPECT_DOUBLE_EQ(evaluate_form(kResidualSd, kCircle, residuals), std::sqrt(10.0));
  EXPECT_DOUBLE_EQ(evaluate_form(kResidualSd, kLine, residuals), std::sqrt(5.0));
  EXPECT_THROW(evaluate_form(kRoundness, kCircle, std::span(residuals).first(3)), DataError);
}

TEST(Characteristic, StatesItsOperands) {
  EXPECT_EQ(operand_rule_broken(kDiameter, std::array{kLine}), "needs one circle");
  EXPECT_EQ(operand_rule_broken(kAngle, std::array{kLine, kCircle}), "needs two lines");
  EXPECT_EQ(operand_rule_broken(kResidualSd, std::array{kPoint}), "needs one circle or one line");
  EXPECT_EQ(operand_rule_broken(kDistance, std::array{kPoint, kCircle}), std::nullopt);
}

}  // namespace
}  // namespace sigmaray
