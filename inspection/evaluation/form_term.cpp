#include "inspection/evaluation/form_term.h"

#include <algorithm>

#include "core/statistics.h"
#include "geometry/fit.h"
#include "inspection/evaluation/degrees_of_freedom.h"
#include "uncertainty/propagation/fit_errors.h"
#include "uncertainty/propagation/form_split.h"
#include "uncertainty/propagation/orthonormal_basis.h"

namespace sigmaray {
namespace {

// It stands for roughness that nine points share. What is longer counts among the smooth waves.
constexpr double kMaxNeighbourCorrelation = 0.8;

// With few points, chance makes a wave stand out too, and leaves a rest that is too small. So the
// waves must pass Student's test at the level that 3.5 standard deviations have with many.
bool waves_may_be_chance(const FormSplit& split, int waves) {
  constexpr int kManyFreedoms = 30;
  constexpr double kLevel = 0.9995;
  if (waves == 0 || split.freedom >= kManyFreedoms) return false;
  const double t = normal_coverage_factor(kLevel) * student_widening(split.freedom, kLevel);
  return inner(split.smooth, split.smooth) < waves * square(t) * split.rest_variance();
}

// Roughness that neighbouring points share averages out more slowly. Their correlation counts only
// beyond 2/√n, which is two of its standard errors.
double neighbour_factor(std::span<const double> rest) {
  double products = 0;
  double squares = square(rest[0]);
  for (std::size_t i = 1; i < rest.size(); ++i) {
    products += rest[i] * rest[i - 1];
    squares += square(rest[i]);
  }
  if (products * std::sqrt(rest.size()) <= 2 * squares) return 1;
  const double correlation = std::min(kMaxNeighbourCorrelation, products / squares);
  return std::sqrt((1 + correlation) / (1 - correlation));
}

bool is_open_arc(const Shape& fit, std::span<const Vec2> points) {
  Vec2 sum;
  for (const Vec2 point : points) sum += fit.normal_at(point);
  return fit.kind == ShapeKind::kCircle && norm(sum) >= kWholeCircleMeanNormal * points.size();
}

}  // namespace

void add_form_errors(const FittedElement& element, Problem& problem) {
  const std::span<const Vec2> points = problem.points_of(element);
  FormSplit split = split_form(element.fit, points);
  if (element.fit.kind == ShapeKind::kPoint || split.freedom < 1) return;
  // An arc's waves go on where no ray sees them, and bend the whole circle that is fitted.
  const bool arc = is_open_arc(element.fit, points);
  const int waves =
      static_cast<int>(points.size()) - minimum_points(element.fit.kind) - split.freedom;
  if (arc || waves_may_be_chance(split, waves)) {
    for (std::size_t i = 0; i < points.size(); ++i) split.rest[i] += split.smooth[i];
    if (!arc) split.freedom += waves;
  }
  const double variance = split.rest_variance();
  const double excess = variance - mean(scatter_variances(problem, element));
  if (excess <= 0) return;
  add_fit_errors(problem, element, ErrorSource::kForm, false,
                 std::sqrt(excess) * student_widening(split.freedom, problem.coverage) *
                     neighbour_factor(split.rest));
}

}  // namespace sigmaray
