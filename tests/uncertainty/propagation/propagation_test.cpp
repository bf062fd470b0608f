#include "uncertainty/propagation/propagation.h"

#include <gtest/gtest.h>

#include <random>

#include "core/statistics.h"
#include "geometry/fit.h"
#include "tests/support/coverage.h"
#include "tests/uncertainty/problems.h"
#include "tests/uncertainty/vector_targets.h"

namespace sigmaray::test {
namespace {

using Kind = CharacteristicKind;

// Four standard deviations of a standard deviation from this many trials.
double tolerance(int trials) { return 4 / std::sqrt(2.0 * trials); }

TEST(Propagation, WholeCircleMatchesTheClosedForms) {
  const auto results =
      estimates(with({Kind::kX, Kind::kY, Kind::kDiameter}, arc(100, 0, 356.4, 0.01)));
  for (const int i : {0, 1, 2}) {
    const double expected = 0.01 * std::sqrt((i == 2 ? 4 : 2) / 100.0);
    EXPECT_NEAR(results[i].u_repeat / expected, 1, tolerance(10000));
    EXPECT_NEAR(results[i].budget.at(0).u / expected, 1, 1e-6);
    EXPECT_NEAR(results[i].k, 1.96, 0.05);
    EXPECT_TRUE(results[i].symmetric);
  }
}

TEST(Propagation, QuarterArcMatchesTheClosedFormsInBothEngines) {
  const Problem problem = with({Kind::kX, Kind::kY, Kind::kRadius}, arc(4, 135, 90, 0.01));
  for (const Engine engine : {Engine::kFast, Engine::kPlain}) {
    const auto results = estimates(problem, engine);
    EXPECT_NEAR(results[0].u / 0.03864, 1, tolerance(10000));
    EXPECT_NEAR(results[1].u / 0.00939, 1, tolerance(10000));
    EXPECT_NEAR(results[2].u / 0.03270, 1, tolerance(10000));
  }
}

TEST(Propagation, ShortArcsAgreeWithTheFullFitAndAreLopsided) {
  for (const double span : {20.0, 10.0, 6.0}) {
    Problem problem = with({Kind::kRadius, Kind::kX, Kind::kY}, arc(12, 10, span, 0.02));
    problem.trials = 40000;
    const auto fast = estimates(problem);
    const auto full = estimates(problem, Engine::kPlain);
    for (std::size_t i = 0; i < fast.size(); ++i) {
      EXPECT_NEAR(fast[i].u / full[i].u, 1, 0.03) << span;
      EXPECT_NEAR(fast[i].lower, full[i].lower, 0.05 * full[i].expanded) << span;
      EXPECT_NEAR(fast[i].upper, full[i].upper, 0.05 * full[i].expanded) << span;
    }
    if (span == 6) {
      EXPECT_GT(fast[0].upper - fast[0].value, 1.3 * (fast[0].value - fast[0].lower));
    }
  }
}

TEST(Propagation, RefusesAnArcThatCannotTellItsRadius) {
  ThreadPool pool;
  EXPECT_NE(propagate(with({Kind::kRadius}, arc(12, 0, 3, 0.05)), pool)[0].failure.find("too"),
            std::string::npos);
}

Problem two_lines_and_a_circle() {
  Problem problem = arc(30, 0, 348, 0.02);
  add_line(problem, {300, 0}, {320, 200}, 20, 0.03);
  add_line(problem, {0, 300}, {200, 310}, 10, 0.01);
  problem.quantities = {quantity_of(Kind::kDistance, {0, 1}),  quantity_of(Kind::kDistance, {1, 2}),
                        quantity_of(Kind::kAngle, {1, 2}),     quantity_of(Kind::kRoundness, {0}),
                        quantity_of(Kind::kStraightness, {1}), quantity_of(Kind::kResidualSd, {2})};
  CommonError& stretch = problem.common.emplace_back(CommonError{.source = ErrorSource::kScale});
  for (const Vec2 point : problem.points) stretch.shifts.push_back({2e-4 * point.x, 0});
  return problem;
}

TEST(Propagation, EveryTargetAgreesWithThePlainEngine) {
  const Problem problem = two_lines_and_a_circle();
  const auto plain = estimates(problem, Engine::kPlain);
  on_every_target([&] {
    const auto fast = estimates(problem);
    for (std::size_t i = 0; i < fast.size(); ++i) {
      EXPECT_NEAR(fast[i].u_repeat / plain[i].u_repeat, 1, 1.5 * tolerance(10000)) << i;
      EXPECT_NEAR(fast[i].u / plain[i].u, 1, 1.5 * tolerance(10000)) << i;
      EXPECT_NEAR(fast[i].expanded / plain[i].expanded, 1, 2 * tolerance(10000)) << i;
    }
  });
}

TEST(Propagation, ThreadsChangeNothingAndTheSeedDoes) {
  Problem problem = two_lines_and_a_circle();
  problem.trials = 3001;
  ThreadPool three(3);
  const auto one = estimates(problem);
  const auto many = propagate(problem, three);
  problem.seed = 2;
  const auto other = estimates(problem);
  for (std::size_t i = 0; i < one.size(); ++i) {
    EXPECT_EQ(one[i].expanded, many[i].estimate.expanded);
    EXPECT_NE(one[i].expanded, other[i].expanded);
  }
}

TEST(Propagation, ACommonShiftStaysInACentreAndLeavesADiameter) {
  Problem problem = with({Kind::kX, Kind::kDiameter}, arc(100, 0, 356.4, 0.01));
  problem.common.push_back(
      {.source = ErrorSource::kShake, .repeats = true, .shifts{100, Vec2{0.03, 0}}});
  const auto results = estimates(problem);
  EXPECT_NEAR(results[0].u_repeat / 0.03003, 1, tolerance(10000));
  EXPECT_EQ(results[0].budget.at(0).source, ErrorSource::kShake);
  EXPECT_NEAR(results[1].u / 0.002, 1, tolerance(10000));
  EXPECT_EQ(results[1].budget.size(), 1U);
}

TEST(Propagation, CorrelatedPointsAverageLess) {
  Problem problem = with({Kind::kRadius}, arc(100, 0, 356.4, 0.01));
  SharedNoise& shared = problem.scatters[0].shared;
  for (int i = 0; i < 100; ++i) shared.leader.push_back(i - i % 2);
  for (int i = 0; i + 2 < 100; i += 2) shared.overlaps.push_back({i, i + 2, 0.3});
  const double expected = 0.01 * std::sqrt(50 + 2 * 49 * 0.3) / 50;
  EXPECT_NEAR(estimates(problem)[0].u / expected, 1, tolerance(10000));
}

TEST(Propagation, ADistanceNearZeroReachesDownToIt) {
  Problem problem = arc(20, 0, 342, 0.02);
  add_arc(problem, {0.002, 0}, 50, 20, 0, 342, 0.02);
  problem.quantities = {quantity_of(Kind::kDistance, {0, 1})};
  const Estimate distance = estimates(problem)[0];
  EXPECT_EQ(distance.lower, 0);
  EXPECT_GT(distance.upper, 0.02);
  EXPECT_FALSE(distance.symmetric);
}

TEST(Propagation, RoundnessCoversTheTruthThoughNoiseInflatesIt) {
  std::mt19937 random(5);
  std::normal_distribution<double> noise(0, 0.02);
  for (const double lobe : {0.0, 0.02, 0.2}) {
    IntervalTally intervals;
    std::vector<double> values, predicted;
    for (int part = 0; part < 200; ++part) {
      Problem problem = with({Kind::kRoundness}, arc(60, 0, 354, 0.02));
      problem.trials = 1000;
      for (int i = 0; i < 60; ++i) {
        problem.points[i] +=
            (lobe * std::cos(radians(18 * i)) + noise(random)) * unit_vector(radians(6 * i));
      }
      problem.elements[0].fit = fit_shape(ShapeKind::kCircle, problem.points).shape;
      const Estimate roundness = estimates(problem)[0];
      intervals.add(roundness, 2 * lobe);
      values.push_back(roundness.value);
      predicted.push_back(roundness.u_repeat);
    }
    intervals.expect(fmt::format("roundness of {}", 2 * lobe), 0.91);
    EXPECT_NEAR(mean(predicted) / std::sqrt(sample_variance(values)), 1, tolerance(200)) << lobe;
  }
}

TEST(Propagation, TheRadiusOfATinyArcHasTheUOfItsSagitta) {
  constexpr double kRadius = 1e6;
  constexpr double kU = 1e-5;
  for (const double start_deg : {0.0, 57.0}) {
    Problem problem{.scatters = {{}},
                    .quantities = {quantity_of(CharacteristicKind::kRadius, {0})}};
    std::vector<double> sags;  // over the radius
    for (int i = -10; i <= 10; ++i) {
      const Vec2 normal = unit_vector(radians(start_deg + 0.001 * i));
      problem.points.push_back(kRadius * normal);
      problem.scatters[0].shifts.push_back(kU * normal);
      sags.push_back(square(radians(0.001 * i)) / 2);
    }
    problem.elements = {{{ShapeKind::kCircle, {}, kRadius}, 0, sags.size()}};
    const double expected = kU / std::sqrt(20 * sample_variance(sags));
    EXPECT_NEAR(estimates(problem)[0].u / expected, 1, 0.03) << start_deg;
  }
}

TEST(Propagation, ANewSourceLeavesTheOthersDrawsAlone) {
  Problem problem;
  std::vector<Vec2> ring(12);
  for (std::size_t i = 0; i < ring.size(); ++i) ring[i] = unit_vector(radians(30.0 * i));
  problem.points = ring;
  problem.elements = {{{ShapeKind::kCircle, {}, 1}, 0, ring.size()}};
  problem.scatters = {{ErrorSource::kRepeatability, {ring.size(), Vec2{0.001, 0}}}};
  problem.common = {
      {.source = ErrorSource::kShake, .repeats = true, .shifts{ring.size(), Vec2{0.001, 0}}}};
  problem.quantities = {quantity_of(CharacteristicKind::kX, {0})};
  problem.quantities[0].added = {{.u = 0.002, .term = "coating"}};
  problem.model_error = 0.2;

  // These come first, and do nothing to x.
  Problem more = problem;
  more.scatters.insert(more.scatters.begin(), {ErrorSource::kStagePosition, {ring.size(), Vec2{}}});
  more.common.insert(more.common.begin(),
                     {.source = ErrorSource::kThermal, .shifts{ring.size(), Vec2{0, 1e-5}}});
  std::vector<AddedError>& added = more.quantities[0].added;
  added.insert(added.begin(), {.u = 0, .term = "wear"});

  ThreadPool pool;
  for (const Engine engine : {Engine::kFast, Engine::kPlain}) {
    const Estimate before = propagate(problem, pool, engine)[0].estimate;
    const Estimate after = propagate(more, pool, engine)[0].estimate;
    // Other draws would differ by about 1 %.
    EXPECT_NEAR(after.u_repeat / before.u_repeat, 1, 1e-5);
    EXPECT_NEAR(after.expanded / before.expanded, 1, 1e-5);
  }
}

}  // namespace
}  // namespace sigmaray::test
