// The coverage of each level of U on physical benches. The bounds are the product's requirements.
#include <gmock/gmock.h>

#include <random>

#include "calib_fit/edge_gauge.h"
#include "core/statistics.h"
#include "derive/bench_part.h"
#include "tests/support/figure.h"

namespace sigmaray::test {
namespace {

bool holds(const Estimate& estimate, double truth) {
  return estimate.lower <= truth && truth <= estimate.upper;
}

struct Tally {
  std::vector<double> held;
  std::vector<double> expanded_px;
  std::vector<double> places_held;  // of the circles' x, y and roundness
  std::vector<double> warned;

  void add(const BenchPart& part, const Result& result) {
    ASSERT_TRUE(result.complete()) << part.plan;
    const Estimate& size = result.characteristics[0].estimate;
    held.push_back(holds(size, part.size_px) ? 1 : 0);
    expanded_px.push_back(size.expanded);
    warned.push_back(result.diagnostics.warnings().empty() ? 0 : 1);
    const std::array truths{part.centre_px.x, part.centre_px.y, 0.0};
    for (std::size_t i = 1; i < result.characteristics.size(); ++i)
      places_held.push_back(holds(result.characteristics[i].estimate, truths.at(i - 1)) ? 1 : 0);
  }

  void print(std::string_view level, std::string_view bench) const {
    fmt::print(
        "figure: {}, {}: {:.1f} % of {} sizes, median U {:.3f} px; {:.1f} % of places and form; "
        "{:.1f} % warned\n",
        level, bench, 100 * mean(held), held.size(), median(expanded_px), 100 * mean(places_held),
        100 * mean(warned));
  }
};

template <typename Check>
Tally over_benches(std::string_view level, bool declared, const Check& check) {
  Tally all;
  for (const std::string_view name : kBenchNames) {
    SCOPED_TRACE(name);
    Tally one;
    for (int seed = 0; seed < runs_or(90); ++seed) {
      const BenchPart part(random_bench(name, seed), seed);
      const Result result = part.measure(declared ? part.optics : "");
      one.add(part, result);
      all.add(part, result);
    }
    one.print(level, name);
    check(name, one);
    EXPECT_GE(mean(one.places_held), 0.9);
    EXPECT_TRUE(name == "clipped" || mean(one.warned) <= 0.025);
  }
  all.print(level, "all");
  return all;
}

TEST(Benches, AreCoveredWithNothingKnown) {
  const Tally all =
      over_benches("nothing known", false, [](std::string_view name, const Tally& one) {
        EXPECT_GE(mean(one.held), 0.85);
        EXPECT_TRUE(name != "diffuse" || median(one.expanded_px) <= 0.8);
      });
  EXPECT_GE(mean(all.held), 0.93);
  EXPECT_LE(median(all.expanded_px), 1.3);
}

TEST(Benches, AreCoveredNarrowlyWithTheirOpticsDeclared) {
  const std::map<std::string_view, double> limits_px{
      {"diffuse", 0.15}, {"gamma", 0.2}, {"condenser", 0.5}, {"collimated", 0.5}, {"thick", 2.5}};
  over_benches("declared", true, [&](std::string_view name, const Tally& one) {
    EXPECT_GE(mean(one.held), 0.9);
    EXPECT_TRUE(!limits_px.contains(name) || median(one.expanded_px) <= limits_px.at(name));
  });
}

MeasurementContext calibrated_on(const BenchPart& target, const std::string& settings = {}) {
  ThreadPool pool(1);
  Calibration file{"file", target.image.width, target.image.height};
  const Plan plan = parse_plan(settings + target.plan, "target");
  const auto reading =
      EdgeGauge(plan, file, pool)
          .read({target.image.view(), "target"}, std::array{Certificate{0, target.size_px, 0.005}});
  const EdgeFit fit = fit_edge(reading.sizes, false);
  file.edge = {plan.criterion,
               fit.offset_px,
               fit.u_px,
               fit.conditions,
               plan.optics.gamma.value_or(Transfer{}),
               std::string(name_of(plan.optics.light))};
  return {.calibration = parse_calibration(format_calibration(file), "file")};
}

// Each calibration is from one image of one hole. From part to part, the focus wanders by up to
// 0.04 waves and the light by up to 3 %.
TEST(Benches, AreCoveredMostNarrowlyWithTheEdgeCalibrated) {
  constexpr int kParts = 9;
  std::mt19937 random(1);
  std::uniform_real_distribution<double> wander(-1, 1);
  std::vector<double> warned;
  Tally all;
  for (const std::string_view name : kBenchNames) {
    Tally one;
    for (int standard = 0; standard < runs_or(90) / kParts; ++standard) {
      const Bench bench = random_bench(name, standard);
      const MeasurementContext context = calibrated_on(BenchPart(bench, 3 * (10'000 + standard)));
      for (int i = 0; i < kParts; ++i) {
        Bench now = bench;
        now.optics->defocus_waves = std::abs(now.optics->defocus_waves + 0.04 * wander(random));
        now.camera.exposure *= 1 + 0.03 * wander(random);
        const BenchPart part(now, kParts * standard + i);
        const Result result = part.measure({}, context);
        one.add(part, result);
        all.add(part, result);
      }
    }
    one.print("calibrated", name);
    if (name != "clipped") warned.push_back(mean(one.warned));
  }
  EXPECT_LE(mean(warned), 0.025);
  all.print("calibrated", "all");
  EXPECT_GE(mean(all.held), 0.93);
  EXPECT_LE(median(all.expanded_px), 0.08);
}

bool says(const Result& result, DiagnosticCode code) {
  return std::ranges::count(result.diagnostics, code, &Diagnostic::code) > 0;
}

TEST(Benches, AnEdgeUnlikeTheTargetIsNoticedAndCovered) {
  const MeasurementContext context = calibrated_on(BenchPart(typical_bench("diffuse"), 0));
  for (const char* name : {"collimated", "thick", "gamma", "clipped"}) {
    for (int seed = 3; seed < 6; ++seed) {
      const BenchPart part(typical_bench(name), seed);
      const Result result = part.measure({}, context);
      EXPECT_TRUE(says(result, "edge-unlike-target")) << name << seed;
      EXPECT_TRUE(holds(result.characteristics[0].estimate, part.size_px)) << name << seed;
      EXPECT_EQ(result.level, EdgeLevel::kNothingKnown);
    }
  }
}

TEST(Benches, AWrongDeclarationIsNoticedAndCovered) {
  const std::string ideal = "optics = {light = 'diffuse', gamma = 1, thickness = 0}\n";
  for (const auto& [name, declared] :
       {std::pair{"collimated", ideal},
        {"thick", ideal},
        {"gamma", ideal},
        {"thick", "optics = {light = 'collimated', gamma = 1, thickness = 0}\n"},
        {"diffuse", "optics = {light = 'diffuse', gamma = 2.2, thickness = 0}\n"}}) {
    for (int seed = 3; seed < 5; ++seed) {
      const BenchPart part(typical_bench(name), seed);
      const Result result = part.measure(declared);
      EXPECT_TRUE(says(result, "optics-contradicted")) << name << seed << declared;
      EXPECT_TRUE(holds(result.characteristics[0].estimate, part.size_px)) << name << seed;
    }
  }
}

TEST(Benches, WhatADeclarationLeavesOpenCountsInU) {
  for (const auto& [name, declared] : {std::pair{"gamma", "light = 'diffuse', thickness = 0"},
                                       {"thick", "light = 'diffuse', gamma = 1"},
                                       {"thick", "light = 'diffuse', gamma = 1, thickness = 20"},
                                       {"condenser", "gamma = 1, thickness = 0"},
                                       {"collimated", "light = 'collimated'"}}) {
    Tally one;
    for (int seed = 0; seed < 30; ++seed) {
      const BenchPart part(random_bench(name, seed), seed);
      one.add(part, part.measure(fmt::format("optics = {{{}}}\n", declared)));
    }
    EXPECT_GE(mean(one.held), 0.85) << name << ": " << declared;
  }
}

TEST(Benches, BlurAfterTheLensDoesNotMisleadTheCorrection) {
  for (const auto& [cutoff, blur_px] : {std::pair{0.6, 0.8}, {0.6, 2.0}, {0.8, 0.6}, {1.5, 0.0}}) {
    Bench bench = typical_bench("collimated");
    bench.optics->cutoff = cutoff;
    bench.blur_px = blur_px;
    const BenchPart part(bench, 3);
    EXPECT_TRUE(holds(part.measure(part.optics).characteristics[0].estimate, part.size_px))
        << cutoff << ' ' << blur_px;
  }
}

TEST(Benches, AVerySharpEdgeContradictsNoDeclaration) {
  for (int seed = 0; seed < 36; ++seed) {
    const BenchPart part({.blur_px = 0.15 * (seed % 4)}, seed);
    EXPECT_FALSE(says(part.measure(part.optics), "optics-contradicted")) << seed;
  }
}

TEST(Benches, WhatIsDeclaredBeyondTheTargetCounts) {
  const BenchPart target(typical_bench("diffuse"), 0);
  Bench low_wall = typical_bench("diffuse");
  low_wall.optics->wall_px = 1;
  const BenchPart walled(low_wall, 3);
  EXPECT_TRUE(
      holds(walled.measure(walled.optics, calibrated_on(target)).characteristics[0].estimate,
            walled.size_px));
  const BenchPart lit(typical_bench("condenser"), 3);
  EXPECT_TRUE(says(lit.measure(lit.optics, calibrated_on(target, target.optics)),
                   "edge-calibration-not-used"));
}

TEST(Benches, AViewTakesThePlansGamma) {
  BenchPart part(typical_bench("gamma"), 3);
  part.plan.insert(part.plan.find("name = 'c'"), "view = 'v', ");
  EXPECT_NEAR(part.offset_px(part.measure(part.optics + "view = [{name = 'v', stage = [0, 0]}]\n")),
              0, 0.02);
}

TEST(Benches, EachResultSaysItsLevelAndTheNextStep) {
  const BenchPart part(typical_bench("diffuse"), 3);
  const Result unknown = part.measure();
  EXPECT_EQ(unknown.level, EdgeLevel::kNothingKnown);
  EXPECT_THAT(unknown.narrow_by, testing::HasSubstr("light, gamma, thickness under [optics]"));
  const Result declared = part.measure(part.optics);
  EXPECT_EQ(declared.level, EdgeLevel::kDeclared);
  EXPECT_EQ(declared.narrow_by.find("[optics]"), std::string::npos);
  EXPECT_EQ(part.measure({}, calibrated_on(part)).level, EdgeLevel::kCalibrated);
}

// The calibrated offset is the whole one, so nothing that is declared may be corrected twice.
TEST(Benches, ACalibrationAndADeclarationGoTogether) {
  for (const char* name : {"collimated", "gamma"}) {
    const BenchPart target(typical_bench(name), 0);
    const BenchPart part(typical_bench(name), 4);
    const MeasurementContext context = calibrated_on(target, target.optics);
    EXPECT_NEAR(part.offset_px(part.measure(part.optics, context)), 0, 0.03) << name;
    EXPECT_EQ(says(part.measure({}, context), "edge-calibration-not-used"), name[0] == 'g');
  }
}

}  // namespace
}  // namespace sigmaray::test
