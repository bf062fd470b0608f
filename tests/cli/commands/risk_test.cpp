#include "uncertainty/risk.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <numbers>
#include <sstream>

#include "tests/cli/run.h"

namespace sigmaray::test {
namespace {

constexpr double kInf = std::numeric_limits<double>::infinity();
constexpr SortingTask kResistors{1500, 0.12, 0.04, {1499.8, 1500.2}, {1499.8, 1500.2}};

Outcome run_risk(const std::string& options) {
  std::istringstream words("risk --json " + options);
  return run_sigmaray({std::istream_iterator<std::string>(words), {}});
}

double tail(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

TEST(Risk, GivesTheCheckValuesOfJcgm106) {
  const auto answer = run_risk(
                          "--process-mean -1500 --process-sd 0.12 --u 0.04 "
                          "--limits -1500.2 -1499.8 --acceptance -1500.18 -1499.82")
                          .lines()
                          .at(0);
  EXPECT_NEAR(answer["consumer_risk"].get<double>(), 0.00988, 5e-6);
  EXPECT_NEAR(answer["producer_risk"].get<double>(), 0.0690, 5e-5);
  EXPECT_NEAR(answer["nonconforming"].get<double>(), 2 * tail(0.2 / 0.12), 1e-11);
  EXPECT_NEAR(answer["yield"].get<double>(), 1 - 2 * tail(0.18 / std::hypot(0.12, 0.04)), 1e-11);
}

TEST(Risk, MatchesClosedFormsAtAnyRatioAndFarOut) {
  for (const double u : {1e-14, 1e-6, 0.3, 1.0, 50.0, 1e12}) {
    const Risks risks = risks_of({7, 1, u, {-kInf, 7}, {-kInf, 7}});
    const double exact = std::atan(u) / (2 * std::numbers::pi);
    EXPECT_NEAR(risks.consumer / exact, 1, 1e-9) << u;
    EXPECT_NEAR(risks.producer / exact, 1, 1e-9) << u;
  }
  const Risks far = risks_of({0, 1, 0.1, {-20, 20}, {-20, 20}});
  EXPECT_NEAR((far.producer - far.consumer) / (2 * (tail(20 / std::hypot(1, 0.1)) - tail(20))), 1,
              1e-9);
  const Risks perfect = risks_of({0, 1, 0, {-2, 2}, {-1, 3}});
  EXPECT_NEAR(perfect.consumer, tail(2) - tail(3), 1e-15);
  EXPECT_NEAR(perfect.producer, tail(1) - tail(2), 1e-15);
}

TEST(Risk, FindsTheGuardBand) {
  EXPECT_NEAR(guard_band_for(kResistors, 0.00988).value_or(-1), 0.02, 2e-5);
  EXPECT_EQ(guard_band_for(kResistors, 0.05), 0.0);
  const auto answer =
      run_risk("--process-mean 0 --process-sd 1 --u 0.2 --limits -inf 2 --target-risk 1e-15")
          .lines()
          .at(0);
  EXPECT_NEAR(answer["consumer_risk"].get<double>(), 1e-15, 1e-24);
  EXPECT_TRUE(answer["acceptance"][0].is_null());
}

TEST(Risk, TheLargestUIsTheFirstCrossingEvenNearThePeak) {
  SortingTask task = kResistors;
  double peak = 0;
  double peak_u = 0;
  for (int i = 1; i < 1000; ++i) {
    task.u = i * 1e-3;
    if (const double risk = risks_of(task).consumer; risk > peak) {
      peak = risk;
      peak_u = task.u;
    }
  }
  for (const double target : {1e-12, 0.01, peak * (1 - 1e-7)}) {
    task.u = largest_u_for(kResistors, target).value_or(-1);
    EXPECT_LT(task.u, peak_u + 1e-3);
    EXPECT_NEAR(risks_of(task).consumer / target, 1, 1e-9);
  }
  EXPECT_EQ(largest_u_for(kResistors, peak * 1.001), kInf);
  EXPECT_EQ(largest_u_for({0, 1, 0, {-1, 1}, {-2, 2}}, 0.01), std::nullopt);
}

TEST(Risk, RefusesWhatMakesNoSense) {
  for (const std::string options :
       {"1 --limits -1 1", "0 --u 1 --limits -1 1", "1 --u -1 --limits -1 1",
        "1 --u 1 --limits 1 -1", "1 --u 1 --limits -inf inf", "1 --u 1 --limits nan 1",
        "1 --limits -1 1 --target-risk 5",
        "1 --u 1 --limits -1 1 --acceptance -1 1 --target-risk 0.1"}) {
    EXPECT_EQ(run_risk("--process-mean 0 --process-sd " + options).status, 2) << options;
  }
}

}  // namespace
}  // namespace sigmaray::test
