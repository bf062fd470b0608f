#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "calib_fit/edge_gauge.h"
#include "core/error.h"
#include "core/statistics.h"
#include "tests/inspection/accuracy_study.h"
#include "tests/inspection/damaged_part.h"

namespace sigmaray::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

Result measure(const Plan& plan, const Scene& scene = Plate().scene(),
               const CameraModel& camera = {}) {
  ThreadPool pool;
  return Inspector(plan, {}, pool).measure(Simulator(scene, camera).frame(0).view(), "part");
}

double part(const CharacteristicResult& result, std::string_view source) {
  const auto& budget = result.estimate.budget;
  const auto found = std::ranges::find(budget, source, &Contribution::name);
  return found == budget.end() ? 0 : found->u;
}

// A hole, a dot or a bar.
struct Part {
  Plan plan;
  Image image;
  double size_px = 0;
};

struct Trial {
  bool covered = false;
  double expanded_px = 0;
};

Part random_image(int index, double min_radius, double max_radius, const char* criterion,
                  double light_factor = 1) {
  std::mt19937 random(index);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  const double radius = between(min_radius, max_radius);
  const Vec2 centre{between(79, 81), between(79, 81)};
  const double dark = between(15, 60), light = light_factor * between(dark + 60, 240);
  Scene scene{160, 160, index % 3 == 0 ? dark : light, between(0.6, 1.6)};
  std::string plan = kIdealBench + fmt::format("trials=4000\nedge={{criterion='{}'}}\n", criterion);
  if (index % 3 == 2) {
    const Bar& bar = scene.bars.emplace_back(
        Bar{centre, 400, 2 * radius, index % 2 * between(0, 10), dark - light});
    plan += "characteristic=[{name='size', kind='distance', of=['-0.5','0.5']}]\nelement=[";
    for (const double side : {-0.5, 0.5}) {
      const Vec2 from = bar.point_at(-0.1, side), to = bar.point_at(0.1, side);
      plan += fmt::format("{{name='{}', kind='line', from=[{},{}], to=[{},{}], search=8}},", side,
                          from.x, from.y, to.x, to.y);
    }
  } else {
    scene.discs.push_back({centre, radius, index % 3 == 0 ? light - dark : dark - light});
    plan += fmt::format(
        "characteristic=[{{name='size', kind='diameter', of='c'}}]\n"
        "element=[{{name='c', kind='circle', center=[80,80], radius={}, search=8}}",
        radius);
  }
  const Simulator camera(scene, {.gain_pattern = 0.005, .seed = random()});
  return {parse_plan(plan + "]", "part"), camera.frame(0), 2 * radius};
}

Trial trial_of(const Part& sample, const MeasurementContext& context = {}) {
  ThreadPool pool;
  const Result result = Inspector(sample.plan, context, pool).measure(sample.image.view(), "part");
  EXPECT_EQ(result.characteristics[0].failure, "") << sample.plan.text;
  const Estimate& size = result.characteristics[0].estimate;
  return {size.lower <= sample.size_px && sample.size_px <= size.upper, size.expanded};
}

Trial random_part(int index, double min_radius, double max_radius, const char* criterion,
                  double light_factor = 1) {
  return trial_of(random_image(index, min_radius, max_radius, criterion, light_factor));
}

// Each bound is a figure of docs/figures.md, less two points of coverage or plus a tenth of U.
TEST(Coverage, HoldsTheTrueSizeOnAnIdealBench) {
  for (const char* criterion : {"dynamic-threshold", "profile-fit"}) {
    double covered = 0;
    std::vector<double> widths;
    for (int i = 0; i < 300; ++i) {
      const Trial trial = random_part(i, 30, 55, criterion);
      covered += trial.covered / 300.0;
      widths.push_back(trial.expanded_px);
    }
    EXPECT_GE(figure(fmt::format("share covered, {}", criterion), covered), 0.98);
    EXPECT_LE(figure("median U, px", median(widths)), 0.12);
  }
}

TEST(Coverage, HoldsAndIsNarrowerWithTheEdgeCalibrated) {
  // Each calibration is from one image of one part, and serves 30 of other blur and contrast.
  ThreadPool pool;
  double covered = 0;
  std::vector<double> calibrated_px;
  std::vector<double> plain_px;
  for (int standard = 0; standard < 10; ++standard) {
    const Part target = random_image(1000 + standard, 30, 55, "dynamic-threshold");
    Calibration file{"file", 160, 160};
    const auto reading = EdgeGauge(target.plan, file, pool)
                             .read({target.image.view(), "target"},
                                   std::array{Certificate{0, target.size_px, 0.005}});
    const EdgeFit fit = fit_edge(reading.sizes, false);
    file.edge = {target.plan.criterion, fit.offset_px, fit.u_px, fit.conditions};
    for (int i = 0; i < 30; ++i) {
      const Part sample = random_image(30 * standard + i, 30, 55, "dynamic-threshold");
      const Trial trial = trial_of(sample, {.calibration = file});
      covered += trial.covered / 300.0;
      calibrated_px.push_back(trial.expanded_px);
      plain_px.push_back(trial_of(sample).expanded_px);
    }
  }
  EXPECT_GE(figure("share covered, edge calibrated", covered), 0.973);
  EXPECT_LE(figure("median U, edge calibrated", median(calibrated_px)), 1.1 * 0.057);
  EXPECT_LE(median(calibrated_px), 0.6 * median(plain_px));
}

TEST(Coverage, HoldsForSmallCirclesAndOverexposure) {
  const auto expect_held = [](const std::string& parts, double stated_px, const auto& trial_at) {
    double covered = 0;
    std::vector<double> widths;
    for (int i = 0; i < 60; ++i) {
      const Trial trial = trial_at(i);
      covered += trial.covered / 60.0;
      widths.push_back(trial.expanded_px);
    }
    EXPECT_GE(figure("share covered, " + parts, covered), 0.98);
    EXPECT_LE(figure("median U, " + parts, median(widths)), 1.1 * stated_px);
  };
  expect_held("radius 5 to 10 px", 0.15,
              [](int i) { return random_part(3 * i + i % 2, 5, 10, "dynamic-threshold"); });
  expect_held("overexposed up to 1.9 times", 2.9,
              [](int i) { return random_part(i, 30, 55, "dynamic-threshold", 2); });
}

TEST(Budget, ATermIsNotTakenForTheSourceOfItsName) {
  const Result plain = measure(Plate().plan());
  const Result result = measure(Plate().plan("term = [{name = 'edge offset', u = 0.5}]"));
  const auto& budget = result.characteristics[0].estimate.budget;
  EXPECT_EQ(budget[0].source, ErrorSource::kPlanTerm);
  EXPECT_EQ(budget[0].u, 0.5);
  EXPECT_EQ(budget[1].source, ErrorSource::kEdgeOffset);
  EXPECT_EQ(budget[1].u, part(plain.characteristics[0], "edge offset"));
}

TEST(Budget, TheEdgeOffsetDoublesInASizeAndCancelsInACentre) {
  ThreadPool pool;
  const Inspector inspector(Plate().plan(), {}, pool);
  const Image image = Simulator(Plate().scene()).frame(0);
  const std::vector<ImagePoints> views = inspector.extract(std::array{InputImage{image.view()}});
  const Result result = inspector.evaluate(views);
  const double offset = unknown_offset_u_px(views[0].points.conditions[0]);
  EXPECT_NEAR(part(result.characteristics[0], "edge offset") / offset, 2, 0.05);
  EXPECT_LT(part(result.characteristics[1], "edge offset"), 0.01 * offset);
  EXPECT_THAT(result.calibration.edge_offset, HasSubstr("not calibrated"));
}

TEST(Budget, ScaleAndThermalTermsDoNotShrinkWithMoreRays) {
  const char* settings =
      "unit='mm'\nscale={pixel_size_um=100, u_pixel_size_um=0.1}\n"
      "thermal={alpha_per_k=24e-6, temperature_c=30, preset='part'}";
  const double cold = measure(Plate().plan("unit='mm'\nscale={pixel_size_um=100}", 20))
                          .characteristics[0]
                          .estimate.value;
  for (const int rays : {20, 200}) {
    const CharacteristicResult diameter = measure(Plate().plan(settings, rays)).characteristics[0];
    EXPECT_NEAR(part(diameter, "scale") / 8e-3, 1, 1e-3);
    EXPECT_NEAR(part(diameter, "thermal") / (8 * 24e-6 * std::hypot(0.5, 0.05 * 10) / std::sqrt(3)),
                1, 1e-3);
    if (rays == 20) {
      EXPECT_NEAR(diameter.estimate.value, cold / (1 + 240e-6), 1e-9);
    }
  }
}

TEST(Budget, ADominantRectangularTermGivesItsOwnCoverageFactor) {
  const Result result = measure(Plate().plan(
      "term=[{name='burr', limit=20, of='width'}, {name='gain', u=0.1, relative=true, of='x'}]"));
  EXPECT_NEAR(result.characteristics[3].estimate.k, 0.95 * std::sqrt(3), 0.03);
  EXPECT_NEAR(part(result.characteristics[1], "gain"), 10.03, 0.01);
  EXPECT_EQ(part(result.characteristics[0], "burr"), 0);
}

TEST(Budget, AnUncorrectedBiasWidensUAsTheMethodSays) {
  for (const auto& [bias, expanded] :
       {std::pair{0.0, 1.960}, {0.5, 2.181}, {-1.3, 2.945}, {3.0, 4.645}}) {
    Plan plan = Plate().plan("trials=100000\nterm=[{name='all', u=1}]", 8);
    plan.characteristics[1].uncorrected_bias = bias;
    EXPECT_NEAR(measure(plan).characteristics[1].estimate.expanded, expanded, 0.025);  // 4 sd
  }
}

TEST(Budget, RoughFormCountsInUButSmoothFormDoesNot) {
  const auto diameter = [](int order) {
    Scene scene = Plate().scene();
    scene.discs[0].lobing = {{order, 0.3, 10}};
    return measure(Plate().plan("", 36), scene).characteristics[0];
  };
  EXPECT_LT(part(diameter(3), "form"), 0.01);
  EXPECT_NEAR(part(diameter(13), "form"), 0.3 / std::sqrt(2) * std::sqrt(4 / 36.0), 0.025);
  EXPECT_NEAR(diameter(13).estimate.u_repeat / diameter(3).estimate.u_repeat, 1, 0.15);
}

TEST(Intervals, FollowThePlansRule) {
  const auto x = [](const char* settings) {
    return measure(Plate().plan(settings)).characteristics[1].estimate;
  };
  EXPECT_DOUBLE_EQ(x("interval='k'\nk=3").k, 3);
  EXPECT_NEAR(x("interval='k'\nk=2").coverage, 0.9545, 1e-4);
  const Estimate shortest = x("interval='shortest'"), usual = x("");
  EXPECT_NEAR((shortest.upper - shortest.lower) / (usual.upper - usual.lower), 0.995, 0.006);
  EXPECT_EQ(measure(Plate().plan("trials='adaptive'\ndigits=1")).trials, 40000);
  EXPECT_GT(measure(Plate().plan("trials='adaptive'")).trials, 40000);
}

TEST(Decisions, FollowTheGuardBandsInAnyUnit) {
  const Estimate measured = measure(Plate().plan()).characteristics[0].estimate;
  for (const auto& [unit, per_px] : {std::pair{"mm", 0.0254}, {"in", 0.001}}) {
    for (const auto& [margin, decision] : {std::pair{1.01, Decision::kConforming},
                                           {0.99, Decision::kUndecided},
                                           {-0.99, Decision::kUndecided},
                                           {-1.01, Decision::kNonconforming}}) {
      Plan plan = Plate().plan(fmt::format("unit='{}'\nscale={{pixel_size_um=25.4}}", unit));
      const double upper = per_px * (measured.value + margin * measured.expanded);
      plan.characteristics[0].tolerance = {upper - per_px * 10 * measured.expanded, upper};
      const CharacteristicResult result = measure(plan).characteristics[0];
      EXPECT_EQ(result.decision, decision);
      EXPECT_NEAR(result.capability.value_or(0), 0.2, 1e-4);
      EXPECT_NEAR(result.estimate.conformity.value_or(-1), margin > 0 ? 0.975 : 0.025, 0.007);
    }
  }
  EXPECT_EQ(capability_ratio(1, {.upper = 14}, 10), 0.25);
  EXPECT_EQ(capability_ratio(1, {.lower = 3}, std::nullopt), std::nullopt);
}

TEST(Views, MakeOneMeasurementAndCountTheStageOnlyBetweenThem) {
  // A bore of 20 mm, seen at three places in images 2 mm wide.
  std::string text =
      "unit='mm'\nscale={pixel_size_um=10}\nmachine={mpe_a_um=1.5, mpe_k=2}\n"
      "[locate]\nelement='mark'\nreach=30\n";
  std::vector<Image> images;
  for (const int angle : {0, 120, 240}) {
    const Vec2 centre_px = Vec2{100, 100} - 1000 * unit_vector(radians(angle));
    Scene scene{200, 200, 40, 1.2, {{centre_px + Vec2{14, 0}, 1000, 160}}};
    if (angle == 0) scene.discs.push_back({{174, 100}, 12, 160});
    images.push_back(Simulator(scene).frame(angle));
    text += fmt::format(
        "[[view]]\nname='{0}'\nstage=[{1},{2}]\n[[element]]\nname='arc{0}'\nview='{0}'\nkind='"
        "circle'\n"
        "center=[{3},{4}]\nradius=1000\narc=[{5},{6}]\nrays=30\nsearch=8\n",
        angle, 50 - centre_px.x / 100, 60 - centre_px.y / 100, centre_px.x, centre_px.y, angle - 4,
        angle + 4);
  }
  text += R"([[element]]
name='mark'
view='0'
kind='circle'
center=[160,100]
radius=12
search=5
[[element]]
name='bore'
kind='circle'
join=['arc240','arc0','arc120']
)";
  const Plan plan = parse_plan(
      "characteristic=[{name='d', kind='diameter', of='bore'}, {name='x', kind='x', of='bore'},"
      "{name='m', kind='diameter', of='mark'}]\n" +
          text,
      "views");
  ThreadPool pool;
  const Inspector inspector(plan, {}, pool);
  const Result result = inspector.measure(std::array{
      InputImage{images[0].view()}, InputImage{images[1].view()}, InputImage{images[2].view()}});
  ASSERT_TRUE(result.complete()) << result.characteristics[0].failure;
  EXPECT_NEAR(result.characteristics[0].estimate.value, 20, 3e-4);
  EXPECT_NEAR(result.characteristics[1].estimate.value, 50.14, 3e-4);
  EXPECT_NEAR(part(result.characteristics[0], "stage geometry"), 10 * std::sqrt(3) / 2 / 2 / 1000,
              1e-6);
  EXPECT_NEAR(part(result.characteristics[0], "stage position"), 0.0005 * std::sqrt(4 / 3.0), 1e-5);
  EXPECT_EQ(part(result.characteristics[2], "stage geometry") +
                part(result.characteristics[2], "stage position"),
            0);
  EXPECT_THAT([&] { inspector.measure(images[0].view(), ""); },
              ThrowsMessage<SettingsError>(HasSubstr("3 images")));
  EXPECT_THAT(measure(Plate().plan("machine={mpe_a_um=9, mpe_k=1}")).left_out,
              Not(Contains(HasSubstr("stage"))));
}

}  // namespace
}  // namespace sigmaray::test
