#include "knowledgebase/model.h"

#include <gtest/gtest.h>

#include <limits>

namespace sigmaray {
namespace {

Prediction predict(double u_mcm_px, double contrast) {
  const Model model{.intercept = 0.05,
                    .terms = {{Feature::kUMcm, 1}, {Feature::kKSp, -0.0004}},
                    .guard = {.ranges = {{Feature::kUMcm, 0.01, 0.05}, {Feature::kKSp, 50, 200}},
                              .min_ratio = 0.7,
                              .cautious_ratio = 2,
                              .excess_px = 0.012}};
  FeatureVector features;
  features[Feature::kUMcm] = u_mcm_px;
  features[Feature::kKSp] = contrast;
  return model.predict(features);
}

void expect_cautious(Prediction prediction, double u_px) {
  EXPECT_TRUE(prediction.extrapolated);
  EXPECT_NEAR(prediction.u_px, u_px, 1e-12);
}

TEST(Model, IsLinearInsideTheTrainedRange) {
  EXPECT_NEAR(predict(0.02, 100).u_px, 0.03, 1e-12);
  EXPECT_FALSE(predict(0.02, 100).extrapolated);
}

TEST(Model, IsCautiousOutsideTheTrainedRange) {
  expect_cautious(predict(0.06, 100), 0.12);
  expect_cautious(predict(0.02, 40), 0.04);
}

TEST(Model, NeverGoesFarBelowTheGreyNoiseTerm) {
  expect_cautious(predict(0.02, 150), 0.04);  // the line gives 0.01
  expect_cautious(predict(0.02, 200), 0.04);  // the line gives -0.01
}

TEST(Model, KeepsTheShakeWhereGreyNoiseVanishes) {
  expect_cautious(predict(0.005, 100), 0.013);
  expect_cautious(predict(0, 100), 0.012);
}

TEST(Model, GivesANumberForFeaturesThatAreNone) {
  constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
  expect_cautious(predict(0.02, kNan), 0.04);
  expect_cautious(predict(kNan, 100), 1);
}

}  // namespace
}  // namespace sigmaray
