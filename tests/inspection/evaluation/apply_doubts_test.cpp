#include <gmock/gmock.h>

#include "acquisition/simulator/simulator.h"
#include "core/error.h"
#include "inspection/inspector.h"

namespace sigmaray::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// The ring's two rims lie 5 px to either side of its nominal radius; the pin is clean.
Result measure_ring(const std::string& settings, const Diagnostics& about_image = {}) {
  const Scene scene{
      240, 140, 200, 1, {{{70, 70}, 45, -150}, {{70, 70}, 35, 150}, {{190, 70}, 25, -150}}};
  const Image image = Simulator(scene).frame(0);
  ThreadPool pool;
  const Plan plan = parse_plan(settings + R"(
element = [{name = "ring", kind = "circle", center = [70, 70], radius = 40, search = 10},
           {name = "pin", kind = "circle", center = [190, 70], radius = 25, search = 10}]
characteristic = [
  {name = "rim", kind = "radius", of = "ring", tolerance = [30, 50]},
  {name = "size", kind = "diameter", of = "pin", tolerance = [49, 51]},
  {name = "pitch", kind = "distance", of = ["pin", "ring"], tolerance = [100, 101]},
  {name = "place", kind = "x", of = "pin", tolerance = [119, 191]}])",
                               "plan.toml");
  return Inspector(plan, {}, pool)
      .measure(std::array{InputImage{.image = image.view(), .diagnostics = about_image}});
}

std::vector<std::string_view> verdicts_of(const Result& result) {
  std::vector<std::string_view> all;
  for (const CharacteristicResult& each : result.characteristics)
    all.push_back(name_of(each.verdict()));
  return all;
}

TEST(Doubts, ReachOnlyWhatRestsOnTheirElementAndLeaveABadSizeBad) {
  const Result result = measure_ring("");
  EXPECT_EQ(result.diagnostics.at(0).code->name, "ambiguous-edge");
  EXPECT_EQ(result.diagnostics.at(0).subject, "ring");
  EXPECT_THAT(verdicts_of(result),
              ElementsAre("undecided", "conforming", "nonconforming", "conforming"));
}

TEST(Doubts, ReachCoordinatesThroughADatum) {
  const Result result = measure_ring("frame = {origin = 'ring', x_axis = ['ring', 'pin']}");
  EXPECT_THAT(verdicts_of(result),
              ElementsAre("undecided", "conforming", "nonconforming", "undecided"));
}

TEST(Doubts, AboutTheImageReachEverything) {
  Diagnostic torn{"file-incomplete", "torn"};
  torn.severity = Severity::kDoubt;
  EXPECT_THAT(verdicts_of(measure_ring("accept = ['ambiguous-edge']", {torn})),
              ElementsAre("undecided", "undecided", "nonconforming", "undecided"));
}

TEST(Doubts, ThatThePlanAcceptsBecomeNotes) {
  const Result result = measure_ring("accept = ['ambiguous-edge']");
  EXPECT_EQ(result.characteristics[0].verdict(), Verdict::kConforming);
  EXPECT_EQ(result.diagnostics.at(0).severity, Severity::kNote);
  EXPECT_THAT(result.diagnostics.at(0).text, HasSubstr("accepted"));
  EXPECT_THAT(result.diagnostics.warnings(), testing::Not(testing::Contains(HasSubstr("equally"))));
  EXPECT_THAT([] { measure_ring("accept = ['ambigous-edge']"); },
              testing::ThrowsMessage<SettingsError>(
                  testing::AllOf(HasSubstr("plan.toml, line 1"), HasSubstr("\"ambiguous-edge\""))));
}

TEST(Verdict, IsTheGravestAndAFailureComesFirst) {
  Result result;
  const auto with = [&](std::optional<Decision> decision, std::string failure = "") {
    result.characteristics.push_back({.failure = std::move(failure), .decision = decision});
    return name_of(result.verdict());
  };
  EXPECT_EQ(with({}), "none");
  EXPECT_EQ(with(Decision::kConforming), "conforming");
  EXPECT_EQ(with(Decision::kUndecided), "undecided");
  EXPECT_EQ(with(Decision::kNonconforming), "nonconforming");
  EXPECT_EQ(with(Decision::kConforming), "nonconforming");
  EXPECT_EQ(with({}, "no edge"), "failed");
  EXPECT_EQ(Result{.error = "truncated"}.verdict(), Verdict::kFailed);
}

}  // namespace
}  // namespace sigmaray::test
