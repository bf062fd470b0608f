#include "geometry/envelope.h"

#include <algorithm>
#include <random>

#include "core/statistics.h"
#include "geometry/fit.h"
#include "tests/support/coverage.h"
#include "tests/support/figure.h"
#include "tests/uncertainty/problems.h"

namespace sigmaray::test {
namespace {

using Kind = CharacteristicKind;

constexpr double kNoise = 0.05;

Problem shaken(Problem problem, std::mt19937_64& random) {
  std::normal_distribution<double> normal;
  for (std::size_t i = 0; i < problem.points.size(); ++i) {
    problem.points[i] += normal(random) * problem.scatters[0].shifts[i];
  }
  for (FittedElement& element : problem.elements) {
    element.fit = fit_shape(element.fit.kind, problem.points_of(element)).shape;
  }
  return problem;
}

// A circle and a line, both with waves of this height, and all four values of them.
Problem wavy(int count, double height, int waves, double span_deg = 360) {
  Problem problem = arc(count, 0, span_deg * (count - 1) / count, kNoise);
  add_line(problem, {0, 0}, {200, 30}, count, kNoise);
  for (std::size_t i = 0; i < problem.points.size(); ++i) {
    problem.points[i] += height / kNoise * std::cos(radians(360.0 * waves * i / count)) *
                         problem.scatters[0].shifts[i];
  }
  problem.quantities = {quantity_of(Kind::kRoundness, {0}, Method::kMinimumZone),
                        quantity_of(Kind::kStraightness, {1}, Method::kMinimumZone),
                        quantity_of(Kind::kDiameter, {0}, Method::kInscribed),
                        quantity_of(Kind::kRadius, {0}, Method::kCircumscribed)};
  problem.trials = 640;
  return problem;
}

double exact(const Problem& problem, std::size_t index) {
  const Quantity& quantity = problem.quantities[index];
  const FittedElement& element = problem.elements[quantity.operands[0]];
  return evaluate_points(quantity.form.value(), quantity.method, element.fit,
                         problem.points_of(element));
}

// Every optimal centre is a chord's middle or lies where two chords' bisectors cross.
std::array<double, 4> brute_force(std::span<const Vec2> circle, std::span<const Vec2> line) {
  std::array<double, 4> best{HUGE_VAL, HUGE_VAL, 0, HUGE_VAL};
  const auto span_of = [](const Shape& shape, std::span<const Vec2> points) {
    std::vector<double> residuals(points.size());
    std::ranges::transform(points, residuals.begin(), [&](Vec2 p) { return shape.residual(p); });
    return std::ranges::minmax(residuals);
  };
  const auto try_centre = [&](Vec2 centre) {
    if (!(norm(centre) < 20)) return;
    const auto [low, high] = span_of({ShapeKind::kCircle, centre}, circle);
    best = {std::min(best[0], high - low), best[1], std::max(best[2], 2 * low),
            std::min(best[3], high)};
  };
  std::vector<std::pair<Vec2, Vec2>> chords;
  for (std::size_t i = 0; i < circle.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      chords.emplace_back((circle[i] + circle[j]) / 2, circle[i] - circle[j]);
      const auto [low, high] =
          span_of({ShapeKind::kLine, {}, 0, normalized(line[i] - line[j])}, line);
      best[1] = std::min(best[1], high - low);
    }
  }
  for (const auto& [middle, chord] : chords) {
    try_centre(middle);
    const Vec2 along = perpendicular(chord);
    for (const auto& [other_middle, other] : chords) {
      try_centre(middle + dot(other_middle - middle, other) / dot(along, other) * along);
    }
  }
  return best;
}

TEST(Envelope, EqualsBruteForce) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 120; ++round) {
    const Problem problem = shaken(
        wavy(8 + round % 11, round % 4 * 0.4, 2 + round % 3, round % 5 == 0 ? 270 : 360), random);
    const auto truth =
        brute_force(problem.points_of(problem.elements[0]), problem.points_of(problem.elements[1]));
    for (std::size_t i = 0; i < truth.size(); ++i) {
      EXPECT_NEAR(exact(problem, i), truth[i], 1e-9) << round << " " << i;
    }
  }
}

TEST(Envelope, FastTrialsAgreeWithExactOnes) {
  for (const double height : {0.0, 0.3}) {
    std::mt19937_64 random(2);
    Problem problem = height == 0 ? wavy(24, 0, 2) : shaken(wavy(24, height, 2), random);
    problem.trials = 4000;
    const std::vector<Estimate> fast = estimates(problem);
    const std::vector<Estimate> plain = estimates(problem, Engine::kPlain);
    for (std::size_t i = 0; i < fast.size(); ++i) {
      EXPECT_NEAR(fast[i].u_repeat / plain[i].u_repeat, 1, 0.06) << i;
      EXPECT_NEAR(fast[i].expanded / plain[i].expanded, 1, 0.06) << i;
    }
  }
}

TEST(Envelope, IntervalsCoverAndScatterIsPredicted) {
  constexpr int kParts = 200;
  for (const auto& [height, waves] : {std::pair{0.0, 2}, {0.03, 3}, {0.3, 2}, {0.3, 5}, {1.0, 8}}) {
    std::mt19937_64 random(3);
    const Problem truth = wavy(60, height, waves);
    std::array<std::vector<double>, 4> values, predicted;
    std::array<IntervalTally, 4> intervals;
    for (int part = 0; part < kParts; ++part) {
      const std::vector<Estimate> found = estimates(shaken(truth, random));
      for (std::size_t i = 0; i < found.size(); ++i) {
        values[i].push_back(found[i].value);
        predicted[i].push_back(found[i].u_repeat);
        intervals[i].add(found[i], exact(truth, i));
      }
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::string name = fmt::format("envelope {}, {} waves of {}", i, waves, height);
      intervals[i].expect(name, 0.93);
      const double ratio = mean(predicted[i]) / std::sqrt(sample_variance(values[i]));
      EXPECT_NEAR(figure(name + ", predicted over observed", ratio), 1, 0.2);
    }
  }
}

TEST(Envelope, SizesCarryAnErrorOfTheRadius) {
  Problem problem = wavy(40, 0.3, 3);
  CommonError& scale = problem.common.emplace_back(CommonError{.source = ErrorSource::kScale});
  for (const Vec2 point : problem.points) scale.shifts.push_back(0.01 * point);
  problem.trials = 10000;
  const std::vector<Estimate> found = estimates(problem);
  for (const std::size_t i : {2, 3}) {
    EXPECT_EQ(found[i].budget[0].source, ErrorSource::kScale);
    EXPECT_NEAR(found[i].budget[0].u / found[i].value, 0.01, 1e-4);
    EXPECT_NEAR(found[i].u / found[i].value, 0.01, 3e-4);
  }
}

TEST(Deviations, IntervalsCoverAtAndNearZero) {
  constexpr int kParts = 1000;
  for (const double offset : {0.0, 0.02, 0.05}) {
    std::mt19937_64 random(4);
    Problem truth = arc(20, 0, 342, kNoise);
    add_arc(truth, {offset, 0}, 50, 20, 0, 342, kNoise);
    add_line(truth, {0, 0}, {100, offset}, 10, kNoise);
    add_line(truth, {0, 50}, {100, 50}, 10, kNoise);
    truth.quantities = {quantity_of(Kind::kConcentricity, {0, 1}),
                        quantity_of(Kind::kParallelism, {2, 3})};
    truth.trials = 1000;
    const std::array values{2 * offset, offset / 100};
    std::array<IntervalTally, 2> intervals;
    for (int part = 0; part < kParts; ++part) {
      truth.seed = part;
      const std::vector<Estimate> found = estimates(shaken(truth, random));
      for (const std::size_t i : {0, 1}) intervals[i].add(found[i], values[i]);
    }
    intervals[0].expect(fmt::format("concentricity of {}", values[0]), 0.935);
    intervals[1].expect(fmt::format("parallelism of {}", offset), 0.935);
  }
}

}  // namespace
}  // namespace sigmaray::test
