// What noise frames add to u_repeat without training, against the scatter of later frames. With 40
// noise frames and 100 later ones, one rig's ratio is uncertain by 13 %.
#include <gmock/gmock.h>

#include "inspection/noise/noise_gatherer.h"
#include "inspection/studies/session_recorder.h"
#include "knowledgebase/training/train.h"
#include "tests/inspection/accuracy_study.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::Each;
using testing::Ge;
using testing::HasSubstr;
using testing::Le;
using testing::Not;

constexpr std::size_t kPlateX = 1;  // among the plate's characteristics
constexpr std::size_t kPlateWall = 4;

const auto kForetold = Each(AllOf(Ge(0.75), Le(1.5)));

Result measured_with(const MeasurementContext& context, const Simulator& camera) {
  ThreadPool pool;
  return Inspector(Plate().plan(), context, pool).measure(camera.frame(0).view(), "");
}

// The row's part of u_repeat.
double share_of_row(const CharacteristicResult& item, ErrorSource source) {
  const auto row = std::ranges::find(item.estimate.budget, source, &Contribution::source);
  return row == item.estimate.budget.end() ? 0 : row->u / item.estimate.u_repeat;
}

// The mean over four such rigs. Their noise frames show `noise_scene`.
std::vector<double> ratios_with(const Scene& noise_scene, const Simulator& like) {
  constexpr int kRigs = 4;
  std::vector<double> ratios(6);
  for (CameraModel model = like.camera(); model.seed <= kRigs; ++model.seed) {
    const Study own = study(Plate().plan(), {noise_of(Simulator(noise_scene, model), 40)},
                            Simulator(like.scene(), model), 100);
    for (std::size_t i = 0; i < ratios.size(); ++i) ratios[i] += own.characteristics[i] / kRigs;
  }
  figure("least ratio", std::ranges::min(ratios));
  figure("largest ratio", std::ranges::max(ratios));
  return ratios;
}

TEST(NoiseFrameScatter, CountsShakeAndBreathingUnderTheirNames) {
  const Simulator camera(Plate().scene(), {.shake_px = 0.05, .breathing = 4e-4});
  const CameraNoise noise = noise_of(camera, 40);
  EXPECT_THAT(ratios_with(camera.scene(), camera), kForetold);
  const Result result = measured_with({noise}, camera);
  EXPECT_GT(share_of_row(result.characteristics[kPlateX], ErrorSource::kShake), 0.9);
  EXPECT_GT(share_of_row(result.characteristics[0], ErrorSource::kFocusBreathing), 0.9);
  EXPECT_THAT(result.left_out, Contains(HasSubstr("40 noise frames are too few")));
  EXPECT_THAT(result.diagnostics.warnings(), testing::IsEmpty());
}

// Fixed rays meet a circle that shakes this much as if it breathed.
TEST(NoiseFrameScatter, DoesNotLetAStrongShakeWidenADiameter) {
  const Simulator camera(Plate().scene(), {.shake_px = 0.8});
  EXPECT_THAT(ratios_with(camera.scene(), camera), kForetold);
}

TEST(NoiseFrameScatter, CountsFlickerOnAClippedBacklight) {
  const Simulator camera(Plate{.light_grey = 360}.scene(), {.flicker = 0.03});
  const CameraNoise noise = noise_of(camera, 40);
  EXPECT_THAT(ratios_with(camera.scene(), camera), kForetold);
  EXPECT_GT(share_of_row(measured_with({noise}, camera).characteristics[0], ErrorSource::kFlicker),
            0.9);
}

TEST(NoiseFrameScatter, CountsWanderAsDrift) {
  const Simulator camera(Plate().scene(), {.wander_px = 0.05, .wander_frames = 4});
  const CameraNoise noise = noise_of(camera, 40);
  EXPECT_THAT(ratios_with(camera.scene(), camera), kForetold);
  EXPECT_GT(
      share_of_row(measured_with({noise}, camera).characteristics[kPlateX], ErrorSource::kDrift),
      0.8);
}

TEST(NoiseFrameScatter, CountsRowNoiseFromThePartOrFromAFlatField) {
  const CameraModel model{.row_noise_grey = 1.5};
  const Plate level{.angle_deg = 0.2};
  const Simulator camera(level.scene(), model);
  const Simulator flat({.width = 200, .height = 200, .background_grey = 120}, model);
  for (const CameraNoise& noise : {noise_of(camera), noise_of(flat)}) {
    EXPECT_THAT(study(level.plan(), {noise}, camera, 200).characteristics, kForetold);
    ThreadPool pool;
    const Inspector inspector(level.plan(), {noise}, pool);
    EXPECT_NEAR(inspector.context().scatter->rows.sd_grey, 1.5, 0.15);
    const Result result = inspector.measure(camera.frame(0).view(), "");
    EXPECT_GT(share_of_row(result.characteristics[kPlateWall], ErrorSource::kRowNoise), 0.8);
  }
}

TEST(NoiseFrameScatter, CountsNoiseThatIsCorrelatedAlongRows) {
  const Simulator camera(Plate().scene(), {.row_correlation = 0.8});
  EXPECT_THAT(ratios_with(camera.scene(), camera), kForetold);
}

TEST(NoiseFrameScatter, TakesTheShakeOfAnotherScene) {
  const CameraModel model{.shake_px = 0.05};
  const Simulator camera(Plate().scene(), model);
  const Simulator other(
      {.width = 200,
       .height = 200,
       .discs = {{{70, 100}, 9, -150}, {{125, 110}, 4, -150}, {{100, 90}, 8, -150}}},
      model);
  const CameraNoise noise = noise_of(other, 40);
  EXPECT_THAT(ratios_with(other.scene(), camera), kForetold);
  EXPECT_THAT(measured_with({noise}, camera).left_out,
              Contains(HasSubstr("this part's own edges")));
}

TEST(NoiseFrameScatter, SaysThatShakeIsUnknownFromOneImageOrAFlatField) {
  const Simulator camera(Plate().scene());
  const Simulator flat({.width = 200, .height = 200, .background_grey = 120});
  for (const MeasurementContext& context :
       {MeasurementContext{}, MeasurementContext{noise_of(flat)}}) {
    const Result result = measured_with(context, camera);
    EXPECT_THAT(result.left_out, Contains(HasSubstr("shake, flicker and drift (unknown")));
    EXPECT_THAT(result.model.description, HasSubstr("shake is unknown"));
    EXPECT_THAT(result.diagnostics.warnings(), testing::IsEmpty());
  }
}

TEST(NoiseFrameScatter, DoesNotTakeDifferentPartsForScatter) {
  NoiseGatherer gatherer;
  for (int i = 0; i < 10; ++i) {
    gatherer.add(InputImage::owning({"", Simulator(Plate{39.0 + i % 3}.scene()).frame(i)}));
  }
  const Result result = measured_with({gatherer.noise()}, Simulator(Plate().scene()));
  EXPECT_LT(result.characteristics[0].estimate.u_repeat, 0.02);
  EXPECT_THAT(result.model.description, Not(HasSubstr("of this part")));
}

TEST(NoiseFrameScatter, AddsNextToNothingOnARigThatDoesNotShake) {
  for (const int frames : {3, 10, 40}) {
    double added = 0;
    constexpr int kRigs = 15;
    for (std::uint64_t seed = 1; seed <= kRigs; ++seed) {
      const Simulator camera(Plate().scene(), {.seed = seed});
      const CameraNoise noise = noise_of(camera, frames);
      const auto with = measured_with({noise}, camera).characteristics;
      const auto without = measured_with({noise.without_frames()}, camera).characteristics;
      for (std::size_t i = 0; i < with.size(); ++i)
        added += (with[i].estimate.u_repeat / without[i].estimate.u_repeat - 1) / (kRigs * 6);
    }
    EXPECT_LT(figure(fmt::format("mean excess from {} still frames", frames), added), 0.025);
  }
}

TEST(NoiseFrameScatter, CountsAShakeOnceWhetherOrNotTheModelKnowsIt) {
  const Simulator shaking(Plate().scene(), {.shake_px = 0.05});
  for (const double trained_px : {0.0, 0.05}) {
    const Model model{.setup = {.type = "default"},
                      .kind = std::string(kAnchoredModel),
                      .frame_errors = {trained_px, trained_px}};
    const Result result = measured_with({noise_of(shaking, 40), model}, shaking);
    EXPECT_NEAR(result.characteristics[kPlateX].estimate.u_repeat, 0.05,
                trained_px > 0 ? 0.003 : 0.012);
  }
}

// The part drifts by 0.2 px in 200 frames, and the first 100 are two sessions.
TEST(TrainedModel, ForetellsTheSecondHalfOfADriftingSeries) {
  const auto frame = [](int index) {
    Scene scene = Plate().scene();
    scene.discs[0].centre_px.x += 0.001 * index;
    scene.bars[0].centre_px.x += 0.001 * index;
    return Simulator(scene).frame(index);
  };
  const TempDir folder;
  Store store(folder / "kb.db", Store::Access::kCreate);
  ThreadPool pool;
  for (const int first : {0, 50}) {
    SessionRecorder recorder(Plate().plan("trials = 1000"), {}, pool);
    for (int i = first; i < first + 50; ++i) recorder.add({frame(i).view()});
    store.add_session(recorder.finish().session);
  }
  store.add_model(train(store, "default").model);
  const Result result = Inspector(Plate().plan(), {.model = store.active_model("default")}, pool)
                            .measure(frame(150).view(), "");
  const CharacteristicResult& x = result.characteristics[kPlateX];
  EXPECT_THAT(
      figure("drifting x, predicted over true", x.estimate.u_repeat / (0.1 / std::sqrt(12))),
      AllOf(Ge(1), Le(1.35)));
  EXPECT_GT(share_of_row(x, ErrorSource::kDrift), 0.95);
  EXPECT_LT(result.characteristics[0].estimate.u_repeat, 0.01);
  EXPECT_THAT(result.left_out, Contains(HasSubstr("100 frames in a row")));
}

}  // namespace
}  // namespace sigmaray::test
