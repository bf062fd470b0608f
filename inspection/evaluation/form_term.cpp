#include "inspection/evaluation/form_term.h"

#include <algorithm>

#include "core/statistics.h"
#include "uncertainty/propagation/fit_errors.h"
#include "uncertainty/propagation/form_split.h"

namespace sigmaray {
namespace {

constexpr double kMaxNeighbourCorrelation = 0.8;

// Student's t over the normal quantile at 95 %, to within 3 % from two degrees of freedom on.
double few_points_factor(int freedom) {
  const double nu = freedom;
  return freedom == 1 ? 6.48 : 1 + 1.21 / nu + 1.44 / (nu * nu) + 2 / (nu * nu * nu);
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
  double variance = split.rest_variance();
  if (is_open_arc(element.fit, points)) {
    for (std::size_t i = 0; i < points.size(); ++i) split.rest[i] += split.smooth[i];
    variance = split.rest_variance();
  }
  const double excess = variance - mean(scatter_variances(problem, element));
  if (excess <= 0) return;
  add_fit_errors(
      problem, element, ErrorSource::kForm, false,
      std::sqrt(excess) * few_points_factor(split.freedom) * neighbour_factor(split.rest));
}

}  // namespace sigmaray
