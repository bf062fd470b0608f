// Predicted against observed scatter, without a trained model. The frames are seeded, so only the
// trials' draws can move a figure of docs/figures.md: by 0.7 % each. A bound is that figure plus
// one percentage point for a mean, and plus 2.5 for the worst case.
#include <gtest/gtest.h>

#include "tests/inspection/accuracy_study.h"

namespace sigmaray::test {
namespace {

TEST(Accuracy, UntrainedScatterIsThatOf800Frames) {
  const std::vector<std::pair<Plate, CameraModel>> scenes{
      {{.blur_px = 0.7}, {.seed = 1}},
      {{.blur_px = 1.4, .light_grey = 130, .dark_grey = 60}, {.bits = 12, .seed = 2}},
      {{.blur_px = 2.2, .angle_deg = 8}, {.read_noise_grey = 2, .shot_noise = 0.05, .seed = 3}}};
  Study all;
  for (const auto& [plate, model] : scenes) {
    const Simulator camera(plate.scene(), model);
    all.add(study(plate.plan(), {noise_of(camera)}, camera, 800));
  }
  EXPECT_LT(figure("mean miss of u_repeat", mean_miss(all.characteristics)), 0.045);
  EXPECT_LT(figure("mean miss of a point's u", mean_miss(all.points)), 0.062);
}

TEST(Accuracy, MoreRaysStopHelpingOnceThePixelsRunOut) {
  const Plate plate;
  const Simulator camera(plate.scene());
  const Study crowded = study(plate.plan("", 1000), {noise_of(camera)}, camera, 300);
  EXPECT_LT(figure("worst miss with 1000 rays on r = 40", worst_miss(crowded.characteristics)),
            0.105);
}

}  // namespace
}  // namespace sigmaray::test
