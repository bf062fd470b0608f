#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/files.h"
#include "inspection/plan/plan.h"
#include "tests/cli/run.h"
#include "tests/support/figure.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

// Sets the first `key` that follows `after`.
std::string with(std::string plan, const std::string& after, const std::string& key, double value) {
  const std::size_t start = plan.find("\n" + key + " = ", plan.find(after)) + 1;
  return plan.replace(start, plan.find('\n', start) - start, fmt::format("{} = {}", key, value));
}

std::string example(const std::string& name) {
  return read_file(source_dir() / "examples/predict" / (name + ".toml"), 1 << 16);
}

json predicted(const std::string& plan, const std::string& target = "1") {
  const TempDir dir;
  return run_sigmaray({"predict", dir.write("p.toml", plan), "--json", "--target-U", target})
      .lines()
      .at(0)["characteristics"][0];
}

void expect_um(const std::string& name, const json& result, double expected, double share = 0.02) {
  EXPECT_NEAR(figure(name, 1000 * result["U"].get<double>()), expected, share * expected);
}

TEST(Predict, GivesHernlasBoreDistance) {
  std::string plan = example("bore-distance");
  expect_um("bore distance", predicted(plan), 5.63);
  EXPECT_NEAR(predicted(plan)["U_over_T"], 0.563, 0.01);
  for (const char* key : {"temperature_limit_k", "scale_temperature_limit_k"})
    plan = with(plan, "[thermal]", key, 0.5);
  expect_um("at 0.5 K", predicted(plan), 4.23);
  for (const char* bore : {"\"left\"", "\"right\""}) plan = with(plan, bore, "points", 32);
  expect_um("with 32 points", predicted(plan), 1.98);
}

TEST(Predict, GivesHernlasBoreDiameter) {
  std::string plan = example("bore-diameter");
  const json few = predicted(plan);
  EXPECT_NEAR(few["u"], 0.00589, 0.00012);
  EXPECT_NEAR(few["dof"], 1.87, 0.1);
  // His scales also expand over the sphere, 0.8 µm of u in quadrature; docs/reference/planning.md
  // has more.
  expect_um("bore diameter", few, 27.1, 0.05);
  plan = with(plan, "[[element]]", "points", 100);
  expect_um("100 points", predicted(plan), 7.9, 0.05);
  expect_um("and 25 on the sphere", predicted(with(plan, "[probe]", "points", 25)), 4.7, 0.05);
}

std::string remedied(std::string plan, const json& remedy) {
  const json points = remedy.value("points", json::object());
  for (const auto& [element, count] : points.items())
    plan = with(plan, '"' + element + '"', "points", count);
  if (remedy.contains("probe_points"))
    plan = with(plan, "[probe]", "points", remedy["probe_points"]);
  for (const char* key : {"temperature_limit_k", "scale_temperature_limit_k"}) {
    if (remedy.contains(key)) plan = with(plan, "[thermal]", key, remedy[key]);
  }
  return plan;
}

constexpr const char* kImagePlan = R"(unit = "um"
scale = {pixel_size_um = 2, u_pixel_size_um = 0.0002}
optics = {light = "diffuse", gamma = 1, thickness = 0}
predict = {scatter = 0.4, blur_px = 1, target_ratio = 0.1}
[[element]]
name = "left"
kind = "line"
from = [100, 0]
to = [100, 400]
points = 5
[[element]]
name = "right"
kind = "line"
from = [300, 0]
to = [300, 400]
points = 5
scatter = 0.5
[[characteristic]]
name = "width"
kind = "distance"
of = ["left", "right"]
target_U = 0.5
)";

TEST(Predict, NamesRemediesThatReachTheTargetInThePlan) {
  for (const auto& [plan, target, count] : {std::tuple{example("bore-distance"), "0.005", 2},
                                            {example("bore-distance"), "0.002", 1},
                                            {example("bore-diameter"), "0.004", 1},
                                            {kImagePlan, "0.4", 1}}) {
    const json advice = predicted(plan, target)["target"];
    EXPECT_EQ(advice["reached"], false);
    EXPECT_EQ(advice["remedies"].size(), count);
    for (const json& remedy : advice["remedies"]) {
      const json after = predicted(remedied(plan, remedy), target);
      EXPECT_LE(after["U"], std::stod(target)) << remedy;
      EXPECT_EQ(after["U"], remedy["U"]);
    }
  }
}

TEST(Predict, SaysWhenNothingWillReachTheTarget) {
  const json result = predicted(example("bore-distance"), "0.0009");
  EXPECT_EQ(result["target"]["remedies"].size(), 0);
  EXPECT_EQ(result["target"]["utmost"]["dominant"], "stage geometry");
}

TEST(Predict, GivesAnImagePlanItsScaleAndADoubledEdgeOffset) {
  std::map<std::string, double> budget;
  const json result = predicted(kImagePlan);
  for (const json& term : result["budget"]) budget[term["source"]] = term["u"];
  EXPECT_NEAR(budget["repeatability"], std::sqrt((0.16 + 0.25) / 5), 1e-3);
  EXPECT_NEAR(budget["scale"], 0.04, 1e-4);
  EXPECT_NEAR(budget["edge offset"], 2 * 2 * 0.0244, 1e-3);  // by the table in docs/optics.md
  EXPECT_EQ(parse_plan(kImagePlan, "for measure").elements[0].rays, 5);
}

TEST(Predict, RefusesATactilePlanWithoutAScatter) {
  const TempDir dir;
  const Outcome outcome = run_sigmaray(
      {"predict", dir.write("p.toml", with(example("bore-distance"), "[machine]", "mpe_a_um", 0))});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("p.toml: the element \"left\" needs a `scatter`"));
}

}  // namespace
}  // namespace sigmaray::test
