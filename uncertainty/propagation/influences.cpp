#include "uncertainty/propagation/influences.h"

#include <algorithm>
#include <utility>

#include "core/statistics.h"
#include "geometry/fit.h"
#include "uncertainty/propagation/correlated_noise.h"
#include "uncertainty/propagation/form_split.h"
#include "uncertainty/propagation/orthonormal_basis.h"
#include "uncertainty/propagation/stream_keys.h"

namespace sigmaray {
namespace {

constexpr double kEqualPeaksInSd = 2.5;

// `sums` is all zero before and after.
std::vector<FitShift> fit_shifts(const LinearisedFit& refit,
                                 std::span<const std::vector<PointShift>> points,
                                 std::vector<ShapeChange>& sums) {
  std::vector<std::uint32_t> touched;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (const auto& [draw, shift] : points[i]) {
      if (sums[draw] == ShapeChange{}) touched.push_back(draw);
      sums[draw] += refit.change(i, shift);
    }
  }
  std::ranges::sort(touched);
  touched.erase(std::unique(touched.begin(), touched.end()), touched.end());
  std::vector<FitShift> shifts;
  shifts.reserve(touched.size());
  for (const std::uint32_t draw : touched) shifts.push_back({draw, std::exchange(sums[draw], {})});
  return shifts;
}

// The noise that stays in the clean residuals makes one of several equal peaks the highest, and
// fresh noise inflates a lone peak less. So peaks that it cannot tell apart are cut to one height.
std::vector<double> clean_residuals(const Problem& problem, const FittedElement& element) {
  const FormSplit split = split_form(element.fit, problem.points_of(element));
  const std::vector<double> variances = scatter_variances(problem, element);
  std::vector<double> clean = denoised(split, variances);
  const double waves = std::ssize(clean) - minimum_points(element.fit.kind) - split.freedom;
  const double rest = inner(split.rest, split.rest);
  const double rest_share = rest > 0 ? inner(clean, split.rest) / rest : 0;
  const double kept = std::min(1.0, waves / std::ssize(clean) + square(rest_share));
  const auto [low, high] = std::ranges::minmax(clean);
  const double cut = kEqualPeaksInSd * std::sqrt(kept * mean(variances));
  const double bottom = std::min(0.0, low + cut);
  const double top = std::max(0.0, high - cut);
  for (double& residual : clean) residual = std::clamp(residual, bottom, top);
  return clean;
}

}  // namespace

Influences::Influences(const Problem& problem) : points(problem.points.size()) {
  for (auto& shifts : points) shifts.reserve(problem.scatters.size() + 16);
  StreamKeys keys(problem.seed);
  for (const Scatter& scatter : problem.scatters) add(scatter, keys.next(scatter));
  for (const CommonError& error : problem.common) add(error, keys.next(error));

  std::vector<ShapeChange> sums(draws.size());
  for (const FittedElement& element : problem.elements) {
    LinearisedFit refit(element.fit, problem.points_of(element), element.weights);
    auto shifts = fit_shifts(refit, std::span(points).subspan(element.first, element.count), sums);
    elements.push_back({std::move(refit), std::move(shifts)});
  }
  for (const Quantity& quantity : problem.quantities) {
    if (!quantity.form) continue;
    const FittedElement& element = problem.elements[quantity.operands[0]];
    std::vector<double>& clean = elements[quantity.operands[0]].clean_residuals;
    if (clean.empty()) clean = clean_residuals(problem, element);
  }
}

void Influences::add(const Scatter& scatter, std::uint64_t key) {
  const NoiseFactor factor = factor_noise(scatter.shared, points.size());
  const auto first = static_cast<std::uint32_t>(draws.size());
  for (std::size_t i = 0; i < factor.draws; ++i)
    draws.push_back({.source = scatter.source, .repeats = true, .key = subkey(key, i)});
  for (const auto& [point, draw, weight] : factor.entries) {
    points[point].push_back({first + draw, weight * scatter.shifts[point]});
  }
}

void Influences::add(const CommonError& error, std::uint64_t key) {
  const auto draw = static_cast<std::uint32_t>(draws.size());
  draws.push_back({error.source, error.repeats, error.distribution, key});
  for (std::size_t i = 0; i < error.shifts.size(); ++i) {
    if (error.shifts[i] != Vec2{}) points[error.first + i].push_back({draw, error.shifts[i]});
  }
}

std::vector<double> Influences::residual_shifts(const FittedElement& element,
                                                const LinearisedFit& refit,
                                                const FitShift& fit_shift) const {
  std::vector<double> shifts(element.count);
  for (std::size_t i = 0; i < element.count; ++i) {
    shifts[i] = -refit.slope(i).dot(fit_shift.change);
    for (const auto& [draw, shift] : points[element.first + i]) {
      if (draw == fit_shift.draw) shifts[i] += dot(refit.normal(i), shift);
    }
  }
  return shifts;
}

}  // namespace sigmaray
