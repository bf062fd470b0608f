// Pixels that are not square, and calibrations and models that do not belong to the image.
#include <gmock/gmock.h>

#include "calib_fit/grid_fit.h"
#include "inspection/studies/session_recorder.h"
#include "knowledgebase/training/train.h"
#include "tests/inspection/accuracy_study.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Mapping : public testing::Test {
 protected:
  using Settings = std::map<std::string, std::string>;

  // A hole of 120 px across, in pixels that are `aspect` times as high as wide.
  Result measure(const std::string& head, const MeasurementContext& context = {},
                 const ImageTags& tags = {}) {
    const double aspect = tags.pixel_shape.value_or(PixelShape{}).aspect;
    const Scene scene{
        .width = 640, .height = 480, .discs = {{centre_, 60, -170}}, .lens = squeezed(aspect)};
    const Image image = Simulator(scene).frame(0);
    const Plan plan = parse_plan(fmt::format("{}\ntrials = 4000\nelement = [{{name='c', "
                                             "kind='circle', center=[{},{}], radius=60}}]\n"
                                             "characteristic = [{{name='d', kind='diameter', "
                                             "of='c', nominal=1200, tolerance=[-50,50]}}]",
                                             head, centre_.x, centre_.y),
                                 "plan");
    return Inspector(plan, context, pool_)
        .measure(std::array{InputImage{.image = image.view(), .tags = tags}});
  }

  static Lens squeezed(double aspect) {
    return [=](Vec2 p) { return Vec2{p.x, 240 + (p.y - 240) / aspect}; };
  }

  // Of 10 µm a pixel along x, from the dots up to `reach_px` from the middle.
  static Calibration grid_of(double aspect, double reach_px = 1000, double distortion = 0) {
    Scene scene{.width = 640, .height = 480};
    scene.lens = distortion != 0 ? radial_lens(scene, distortion) : squeezed(aspect);
    scene.discs = dot_grid(scene, {{320, 240}, 7, -170}, 30, 0);
    std::erase_if(scene.discs, [&](const Disc& dot) {
      return norm(dot.centre_px - Vec2{320, 240}) > reach_px;
    });
    const GridView view = find_grid(Simulator(scene).frame(0).view(), "");
    return {"camera.toml", 640, 480, {}, fit_grid({view}, 300, 0).calibration};
  }

  static std::vector<std::string_view> codes(const Result& result) {
    std::vector<std::string_view> names;
    for (const Diagnostic& each : result.diagnostics) names.push_back(each.code->name);
    return names;
  }

  static std::string scaled(double size_um) {
    return fmt::format("unit='um'\nscale={{pixel_size_um={}}}", size_um);
  }

  Vec2 centre_{320, 240};
  ThreadPool pool_;
};

TEST_F(Mapping, AStatedShapeIsAppliedWhereThePlanConfirmsOneSide) {
  for (const double size_um : {10.0, 10.2}) {
    const Result result = measure(scaled(size_um), {}, {.pixel_shape = PixelShape{1.02, 10}});
    EXPECT_NEAR(result.characteristics[0].estimate.value, 1200, 0.3);
    EXPECT_THAT(codes(result), ElementsAre("pixel-aspect-applied"));
    EXPECT_EQ(result.characteristics[0].decision, Decision::kConforming);
  }
}

TEST_F(Mapping, AnyOtherStatedShapeIsADoubtUnlessAGridHasIt) {
  const ImageTags tags{.pixel_shape = PixelShape{1.02, 10}};
  for (const Result& result :
       {measure(scaled(10.1), {}, tags), measure(scaled(10), {}, {.pixel_shape = PixelShape{1.02}}),
        measure("unit='um'", {.calibration = grid_of(1)}, tags)}) {
    EXPECT_THAT(codes(result), ElementsAre("pixels-not-square"));
    EXPECT_EQ(result.characteristics[0].decision, Decision::kUndecided);
  }
  const Result calibrated = measure("unit='um'", {.calibration = grid_of(1.02)}, tags);
  EXPECT_NEAR(calibrated.characteristics[0].estimate.value, 1200, 0.3);
  EXPECT_THAT(codes(calibrated), IsEmpty());
}

TEST_F(Mapping, AGrosslyDifferentScaleIsADoubt) {
  const MeasurementContext context{.calibration = grid_of(1)};
  EXPECT_EQ(measure(scaled(10.5), context).characteristics[0].decision, Decision::kConforming);
  for (const double size_um : {2.0, 50.0}) {
    const Result result = measure(scaled(size_um), context);
    EXPECT_THAT(codes(result), ElementsAre("scale-differs", "scale-conflict"));
    EXPECT_EQ(result.characteristics[0].decision, Decision::kUndecided);
  }
}

TEST_F(Mapping, AGridReplacesTheDataSheetsDistortion) {
  const MeasurementContext context{.calibration = grid_of(1)};
  const auto expanded = [&](const std::string& optics) {
    return measure("unit='um'\n" + optics, context).characteristics[0].estimate.expanded;
  };
  EXPECT_EQ(expanded("optics.distortion = 0.01"), expanded(""));
}

TEST_F(Mapping, FarBeyondTheGridTheCauseIsNamed) {
  const MeasurementContext context{.calibration = grid_of(1, 130, -0.03)};
  centre_ = {550, 395};
  Calibration vague = *context.calibration;
  for (GridTerms& mode : vague.grid->modes.distortion) mode[kFirstRadialTerm + 3] += 1;
  EXPECT_THAT(measure("unit='um'", {.calibration = vague}).characteristics[0].failure,
              HasSubstr("beyond the calibration grid"));
  centre_ = {440, 240};
  const Result near = measure("unit='um'", context);
  EXPECT_TRUE(near.complete());
  EXPECT_THAT(codes(near), ElementsAre("beyond-grid"));
}

TEST_F(Mapping, ACalibrationOfAnotherCameraOrSettingIsNoticed) {
  const Settings made{{"serial", "12"},
                      {"region", "0 0 640 480"},
                      {"BinningVertical", "1"},
                      {"gain_db", "6"},
                      {"fps", "5"}};
  Calibration calibration = grid_of(1);
  calibration.noise = {{.knots = {{30, 1.7}, {200, 5.1}}}};
  const auto with = [&](const char* name, const char* value) {
    Settings now = made;
    now[name] = value;
    return codes(measure("unit='um'", {.calibration = calibration}, {now}));
  };
  EXPECT_THAT(with("serial", "17"), IsEmpty());  // the calibration does not tell
  add_camera_inputs(made, calibration.grid->provenance.inputs);
  add_camera_inputs(made, calibration.noise->provenance.inputs);
  EXPECT_THAT(codes(measure("unit='um'", {.calibration = calibration})), IsEmpty());
  EXPECT_THAT(with("fps", "50"), IsEmpty());
  EXPECT_THAT(with("gain_db", "6.02"), IsEmpty());
  EXPECT_THAT(with("gain_db", "12"), ElementsAre("calibration-camera-differs"));
  for (const auto& [name, value] :
       {std::pair{"serial", "17"}, {"region", "8 0 640 480"}, {"BinningVertical", "2"}}) {
    EXPECT_THAT(with(name, value),
                ElementsAre("calibration-camera-differs", "calibration-mismatch"));
  }
}

TEST_F(Mapping, AModelKeepsTheCamerasOfItsSessions) {
  const TempDir folder;
  Store store(folder / "kb.db", Store::Access::kCreate);
  for (const int gain_db : {0, 6}) {
    const Simulator camera(Plate().scene(), {.seed = 1U + gain_db});
    SessionRecorder recorder(Plate().plan("trials = 200"), {}, pool_);
    for (int frame = 0; frame < 12; ++frame) {
      recorder.add({.image = camera.frame(frame).view(),
                    .tags = {Settings{{"serial", "a=1"}, {"gain_db", std::to_string(gain_db)}}}});
    }
    store.add_session(recorder.finish().session);
  }
  const MeasurementContext context{.model = store.add_model(train(store, "default").model)};
  const auto said = [&](int width, const Settings& settings) {
    return context.diagnostics({.image = {.width = width, .height = 200}, .camera = settings})
        .warnings();
  };
  EXPECT_THAT(said(200, {{"serial", "a=1"}, {"gain_db", "6"}}), IsEmpty());
  EXPECT_THAT(said(200, {{"gain_db", "12"}}), ElementsAre(HasSubstr("gain_db is 12, not 0 or 6")));
  EXPECT_THAT(said(200, {{"serial", "b"}}), ElementsAre(HasSubstr("serial is b, not a=1")));
  EXPECT_THAT(said(400, {}), ElementsAre(HasSubstr("400 x 200, not 200 x 200")));
}

}  // namespace
}  // namespace sigmaray::test
