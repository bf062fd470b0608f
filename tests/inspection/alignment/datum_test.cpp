#include <fmt/core.h>
#include <gtest/gtest.h>

#include "core/error.h"
#include "inspection/plan/part_frame.h"
#include "tests/inspection/accuracy_study.h"

namespace sigmaray::test {
namespace {

constexpr std::string_view kByHoles = "frame={origin='bore', x_axis=['bore','pin']}";

// A plate of 200 x 180 pixels with a bore in its middle and two holes.
Scene plate(double turn_deg, Vec2 shift_px = {}) {
  const Pose pose{Vec2{160, 160} + shift_px, unit_vector(radians(turn_deg))};
  return {.width = 320,
          .height = 320,
          .discs = {{pose.origin, 30, 160},
                    {pose.to_outer({70, 0}), 16, 160},
                    {pose.to_outer({-60.3, 50.4}), 10, 160}},
          .bars = {{pose.origin, 200, 180, turn_deg, -160}}};
}

Plan plan_with(std::string_view settings, std::string_view characteristics) {
  return parse_plan(fmt::format(R"(coverage = 0.999
{}
element = [
  {{name='bore', kind='circle', center=[160,160], radius=30, rays=40, search=6}},
  {{name='pin', kind='circle', center=[230,160], radius=16, rays=24, search=6}},
  {{name='hole', kind='circle', center=[100,210], radius=10, rays=24, search=4}},
  {{name='arc', kind='circle', center=[160,160], radius=30, arc=[0,150], rays=20, search=4}},
  {{name='top', kind='line', from=[80,70], to=[240,70], rays=20, search=12}},
  {{name='left', kind='line', from=[60,90], to=[60,230], rays=20, search=12}},
  {{name='bottom', kind='line', from=[80,250], to=[240,250], rays=20, search=4}},
  {{name='end', kind='point', at=[260,200], direction=0, search=8}}]
characteristic = [{}])",
                                settings, characteristics),
                    "plate");
}

Result measure_scene(const Plan& plan, const Scene& scene) {
  ThreadPool pool;
  return Inspector(plan, {}, pool).measure(Simulator(scene).frame(0).view(), "");
}

void expect_truth(const Result& result, const std::vector<double>& truth) {
  ASSERT_EQ(result.characteristics.size(), truth.size());
  for (std::size_t i = 0; i < truth.size(); ++i) {
    const CharacteristicResult& found = result.characteristics[i];
    ASSERT_EQ(found.failure, "") << found.plan.name;
    EXPECT_NEAR(found.estimate.value, truth[i], 0.12) << found.plan.name;
    EXPECT_LE(found.estimate.lower, truth[i]) << found.plan.name;
    EXPECT_GE(found.estimate.upper, truth[i]) << found.plan.name;
  }
}

constexpr std::string_view kPlaces =
    "{name='x', kind='x', of='hole'}, {name='y', kind='y', of='hole'},"
    "{name='p', kind='position', of='hole', at=[-60,50], tolerance=2},"
    "{name='end', kind='x', of='end'}, {name='bottom', kind='y', of='bottom'}";

TEST(Datums, ThePlanTurnsWithThePart) {
  const Plan plan =
      plan_with(fmt::format("{}\nlocate={{element='bore', reach=150}}", kByHoles), kPlaces);
  for (const double turn_deg : {0.0, 3.0, -25.0, 90.0, 170.0}) {
    SCOPED_TRACE(turn_deg);
    const Result result = measure_scene(plan, plate(turn_deg, {12.3, -9.6}));
    EXPECT_NEAR(result.turn_deg.value_or(NAN), turn_deg, 0.05);
    expect_truth(result, {-60.3, 50.4, 1, 100, 90});
    const Vec2 first_ray = result.elements[3].points[0].ray.direction;
    EXPECT_LT(norm(first_ray - unit_vector(radians(turn_deg))), 1e-3);
  }
}

TEST(Datums, CornerOffsetAndEitherAxisGiveTheSameFrame) {
  for (const char* frame : {"frame={origin=['top','left'], x_axis='top', offset=[-100,-90]}",
                            "frame={origin=['left','top'], y_axis='left', offset=[-100,-90]}",
                            "frame={origin='bore', x_axis=['pin','bore'], angle=180}"}) {
    SCOPED_TRACE(frame);
    expect_truth(measure_scene(plan_with(frame, kPlaces), plate(-3.5, {1.3, 0.6})),
                 {-60.3, 50.4, 1, 100, 90});
  }
}

TEST(Datums, TheirScatterIsCarried) {
  const Simulator camera(plate(2));
  const Plan plan = plan_with(kByHoles, kPlaces);
  EXPECT_LT(worst_miss(study(plan, {.noise = noise_of(camera)}, camera, 120).characteristics), 0.2);
  const auto u_of_y = [](const Plan& own) {
    return measure_scene(own, plate(0)).characteristics[1].estimate.u_repeat;
  };
  EXPECT_GT(u_of_y(plan), 1.5 * u_of_y(plan_with("", kPlaces)));
}

TEST(Datums, AFailedOneFailsWhatDependsOnIt) {
  Scene scene = plate(0);
  scene.discs.erase(scene.discs.begin() + 1);
  const Result result = measure_scene(
      plan_with(kByHoles,
                "{name='x', kind='x', of='hole'}, {name='d', kind='diameter', of='hole'}"),
      scene);
  EXPECT_TRUE(result.characteristics[0].failure.starts_with("datum pin: "));
  EXPECT_TRUE(result.characteristics[1].ok());
  EXPECT_FALSE(result.turn_deg);
  for (const char* frame :
       {"frame={origin=['top','bottom'], x_axis='top'}",
        "frame={origin='bore', x_axis=['bore','arc']}", "frame={origin='end', x_axis='top'}"}) {
    EXPECT_FALSE(
        measure_scene(plan_with(frame, "{name='y', kind='y', of='hole'}"), scene).complete())
        << frame;
  }
}

TEST(Deviations, AreMeasuredFromAnImage) {
  Scene scene = plate(0);
  scene.discs[0].lobing = {{3, 0.4, 0}};
  const Plan plan = plan_with("", R"(
    {name='zone', kind='roundness', of='bore', method='minimum-zone'},
    {name='pin', kind='diameter', of='bore', method='inscribed'},
    {name='ring', kind='radius', of='bore', method='circumscribed'},
    {name='c', kind='concentricity', of=['bore','pin'], tolerance=1},
    {name='parallel', kind='parallelism', of=['top','bottom'], tolerance=0.1},
    {name='across', kind='parallelism', of=['left','top']},
    {name='square', kind='perpendicularity', of=['left','top'], tolerance=0.1})");
  const Result result = measure_scene(plan, scene);
  expect_truth(result, {0.8, 59.2, 30.4, 140, 0, 140, 0});
  EXPECT_TRUE(result.characteristics[4].left_out.at(0).starts_with("the straightness of top"));
  const Plan open = plan_with("", "{name='d', kind='diameter', of='arc', method='inscribed'}");
  EXPECT_TRUE(measure_scene(open, scene)
                  .characteristics[0]
                  .failure.starts_with("arc: its points do not enclose"));
}

TEST(Datums, MistakesInThePlanAreRefused) {
  for (const char* characteristic :
       {"kind='x', of='bore'", "kind='y', of='pin'", "kind='position', of='bore', at=[0,0]",
        "kind='position', of='hole'", "kind='position', of='top', at=[0,0]",
        "kind='x', of='hole', at=[0,0]", "kind='diameter', of='hole', method='minimum-zone'",
        "kind='concentricity', of=['bore','top']", "kind='parallelism', of='top'"}) {
    EXPECT_THROW(plan_with(kByHoles, fmt::format("{{name='c', {}}}", characteristic)),
                 SettingsError)
        << characteristic;
  }
  EXPECT_NO_THROW(plan_with(kByHoles, "{name='c', kind='x', of='pin'}"));
  for (const char* frame :
       {"origin='top', x_axis='top'", "origin='bore'", "origin='bore', x_axis='pin'",
        "origin=['bore','top'], x_axis='top'", "origin='bore', x_axis=['pin','pin']",
        "origin=[], x_axis='top'", "origin='bore', x_axis='top', y_axis='left'"}) {
    EXPECT_THROW(plan_with(fmt::format("frame={{{}}}", frame), kPlaces), SettingsError) << frame;
  }
}

}  // namespace
}  // namespace sigmaray::test
