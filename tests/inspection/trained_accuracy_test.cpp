// Predicted against observed scatter on scenes that the model was not trained on. The bounds follow
// from docs/figures.md as in accuracy_test.cpp.
#include <gtest/gtest.h>

#include "inspection/studies/session_recorder.h"
#include "knowledgebase/training/train.h"
#include "tests/inspection/accuracy_study.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

// From four sessions of 80 frames.
Model trained(CameraModel model, double light_grey = 200) {
  const TempDir folder;
  Store store(folder / "kb.db", Store::Access::kCreate);
  ThreadPool pool;
  for (const Plate& plate :
       {Plate{30, 0.8, light_grey, 30, 0}, Plate{50, 1.2, light_grey - 50, 50, 5},
        Plate{36, 1.6, light_grey, 70, -4}, Plate{44, 2.0, light_grey + 20, 20, 7}}) {
    ++model.seed;
    const Simulator camera(plate.scene(), model);
    SessionRecorder recorder(plate.plan("trials = 2000"), {noise_of(camera)}, pool);
    for (int frame = 0; frame < 80; ++frame) recorder.add({camera.frame(frame).view()});
    store.add_session(recorder.finish().session);
  }
  return store.add_model(train(store, "default").model);
}

Study unseen(const Model& model, CameraModel camera_model, double light_grey = 200) {
  Study all;
  camera_model.seed = 100;
  for (const Plate& plate :
       {Plate{33, 1.0, light_grey - 20, 60, 2}, Plate{47, 1.8, light_grey + 10, 35, -6}}) {
    ++camera_model.seed;
    const Simulator camera(plate.scene(), camera_model);
    all.add(study(plate.plan(), {noise_of(camera), model}, camera, 1000));
  }
  return all;
}

TEST(Accuracy, TrainedOnAStillCamera) {
  const Study ratios = unseen(trained({}), {});
  EXPECT_LT(figure("mean miss of u_repeat", mean_miss(ratios.characteristics)), 0.04);
  EXPECT_LT(figure("mean miss of a point's u", mean_miss(ratios.points)), 0.051);
}

TEST(Accuracy, TrainedWithShakeAndFlicker) {
  const CameraModel camera{.shake_px = 0.03, .flicker = 0.005};
  const Study ratios = unseen(trained(camera), camera);
  EXPECT_LT(figure("mean miss of u_repeat", mean_miss(ratios.characteristics)), 0.039);
  EXPECT_LT(figure("worst miss of u_repeat", worst_miss(ratios.characteristics)), 0.084);
  EXPECT_LT(figure("mean miss of a point's u", mean_miss(ratios.points)), 0.047);
}

TEST(TrainedModel, LearnsBreathingAndFlickerOnAClippedBacklight) {
  EXPECT_NEAR(trained({.breathing = 3e-4}).frame_errors.magnification / 3e-4, 1, 0.12);
  const FrameErrors flicker = trained({.flicker = 0.02}, 360).frame_errors;
  EXPECT_GT(flicker.to_bright_px, 0.005);
  EXPECT_LT(flicker.shake_x_px, 0.002);
}

TEST(TrainedModel, KeepsTheNoiseWhereAFixedPatternWouldPassForIt) {
  const CameraModel patterned{.gain_pattern = 0.02};
  ThreadPool pool;
  const Inspector inspector(Plate().plan(), {.model = trained(patterned)}, pool);
  const auto noise = [&](const CameraModel& camera) {
    return inspector.measure(Simulator(Plate().scene(), camera).frame(0).view(), "").noise;
  };
  EXPECT_EQ(noise(patterned).source, NoiseSource::kModel);
  EXPECT_NEAR(noise(patterned).sd_grey, std::sqrt(1 + 0.02 * 120 + 1 / 12.0), 0.1);
  EXPECT_EQ(noise({.read_noise_grey = 6, .gain_pattern = 0.02}).source, NoiseSource::kSingleImage);
}

}  // namespace
}  // namespace sigmaray::test
