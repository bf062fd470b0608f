#include "uncertainty/propagation/fit_errors.h"

#include "geometry/fit.h"
#include "uncertainty/propagation/linearised_fit.h"
#include "uncertainty/propagation/orthonormal_basis.h"

namespace sigmaray {

void add_fit_errors(Problem& problem, const FittedElement& element, ErrorSource source,
                    bool repeats, double sd) {
  if (!(sd > 0) || element.fit.kind == ShapeKind::kPoint) return;
  const LinearisedFit refit(element.fit, problem.points_of(element));
  std::vector<Column> basis;
  extend(basis, Column(element.count, 1));
  for (std::size_t part = 0; part < 3; ++part) {
    if ((part == 2) != (element.fit.kind == ShapeKind::kLine)) continue;
    Column slopes(element.count);
    for (std::size_t i = 0; i < slopes.size(); ++i) slopes[i] = refit.slope(i)[part];
    extend(basis, std::move(slopes));
  }
  for (const Column& column : basis) {
    CommonError& error = problem.common.emplace_back(
        CommonError{.source = source, .repeats = repeats, .first = element.first});
    for (std::size_t i = 0; i < column.size(); ++i)
      error.shifts.push_back(sd * column[i] * refit.normal(i));
  }
}

void add_pull_errors(Problem& problem, const FittedElement& element, ErrorSource source,
                     std::span<const double> pull_sds) {
  if (element.fit.kind == ShapeKind::kPoint) return;
  const LinearisedFit refit(element.fit, problem.points_of(element), element.weights);
  Matrix<3> covariance{};
  for (std::size_t i = 0; i < element.count; ++i) {
    const ShapeChange change =
        refit.change(i, pull_sds[i] / weight_at(element.weights, i) * refit.normal(i));
    covariance.noalias() += change * change.transpose();
  }
  if (!(covariance.trace() > 0)) return;
  const Matrix<3> root = covariance_root(covariance);
  for (const ShapeChange change : root.colwise()) {
    CommonError& error = problem.common.emplace_back(
        CommonError{.source = source, .repeats = true, .first = element.first});
    for (std::size_t i = 0; i < element.count; ++i)
      error.shifts.push_back(refit.slope(i).dot(change) * refit.normal(i));
  }
}

}  // namespace sigmaray
