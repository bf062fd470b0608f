#include "uncertainty/propagation.h"

#include <fmt/core.h>

#include <algorithm>

#include "geometry/fit.h"
#include "uncertainty/contributions.h"
#include "uncertainty/draws.h"
#include "uncertainty/form_split.h"
#include "uncertainty/quantiles.h"
#include "uncertainty/trials.h"

namespace sigmaray {
namespace {

constexpr double kMostLinearScatter = 0.05;  // a point's u over its element's extent
constexpr double kMostVagueness = 0.2;       // u of a radius over the radius, or of a direction
constexpr double kLeastShownShare = 1e-4;    // of u; below it a contribution is rounding
constexpr double kMostLopsidedness = 0.1;    // of an interval that is still given as ± U

bool needs_full_fit(const Problem& problem, const Influences& influences) {
  for (std::size_t e = 0; e < problem.elements.size(); ++e) {
    const FittedElement& element = problem.elements[e];
    if (element.fit.kind == ShapeKind::kPoint) continue;
    std::vector<double> variances = scatter_variances(problem, element);
    const auto middle = variances.begin() + std::ssize(variances) / 2;
    std::ranges::nth_element(variances, middle);
    if (*middle > square(kMostLinearScatter * influences.elements[e].refit.extent())) return true;
  }
  return false;
}

// Empty where the points determine the fit.
std::string vagueness(const FittedElement& element, const ElementInfluences& influences) {
  double variance = 0;
  for (const FitShift& shift : influences.shifts) variance += square(shift.change[2]);
  if (element.fit.kind == ShapeKind::kCircle) {
    if (std::sqrt(variance) <= kMostVagueness * element.fit.radius) return {};
    return "the arc is too short for its points' uncertainty to tell the radius";
  }
  if (std::sqrt(variance) <= kMostVagueness) return {};
  return "the line is too short for its points' uncertainty to tell the direction";
}

std::string refusal(const Problem& problem, const Influences& influences,
                    const Quantity& quantity) {
  for (const std::size_t operand : quantity.operands) {
    std::string reason = vagueness(problem.elements[operand], influences.elements[operand]);
    if (!reason.empty()) return reason;
  }
  return {};
}

double measured_value(const Problem& problem, const Influences& influences,
                      const Quantity& quantity) {
  if (!quantity.form) return value_of(quantity, influences);
  const FittedElement& element = problem.elements[quantity.operands[0]];
  std::vector<double> residuals;
  for (const Vec2 point : problem.points_of(element))
    residuals.push_back(element.fit.residual(point));
  return evaluate_form(*quantity.form, element.fit.kind, residuals);
}

// The interval, as offsets from the value.
Interval offsets(const Problem& problem, const Quantity& quantity, const Trials& trials,
                 double mean_error) {
  const auto symmetric = [&] {
    const double half_width = symmetric_half_width(trials.total, problem.coverage);
    return Interval{-half_width, half_width};
  };
  if (trials.linear) return symmetric();
  const auto [low, high] = central_interval(trials.total, problem.coverage);
  // Noise inflates a form value, so the truth lies lower. No credit is taken for that above.
  if (quantity.form) return {-std::max(high, high - mean_error), std::max(0.0, mean_error) - low};
  // Near a fold the trials spread to one side and the truth may lie on the other.
  if (std::isfinite(quantity.least)) return {std::min(low, -high), std::max(high, -low)};
  if (std::abs(low + high) < kMostLopsidedness * (high - low) / 2) {
    const double longer = std::max(-low, high);
    return {-longer, longer};
  }
  return {std::min(low, 0.0), std::max(high, 0.0)};
}

Outcome summarise(const Problem& problem, const Influences& influences, const Quantity& quantity,
                  Trials& trials, std::span<const float> model_draws) {
  const auto finite = [](float error) { return std::isfinite(error); };
  if (!std::ranges::all_of(trials.total, finite) || !std::ranges::all_of(trials.repeat, finite)) {
    return {"the points are too uncertain: the fit fails in some trials"};
  }
  Estimate estimate{.value = measured_value(problem, influences, quantity),
                    .coverage = problem.coverage,
                    .budget = contributions(problem, influences, quantity)};
  const Moments repeat = moments_of(trials.repeat);
  estimate.u_repeat = repeat.sd;
  if (quantity.form) {
    add_contribution(estimate.budget, kRepeatability, repeat.sd);
    add_contribution(estimate.budget, "noise inflation", repeat.mean);
  }
  if (problem.model_error > 0) {
    const auto share = static_cast<float>(problem.model_error);
    for (std::size_t i = 0; i < trials.total.size(); ++i) {
      trials.total[i] += share * model_draws[i] * trials.repeat[i];
    }
    add_contribution(estimate.budget, "model error", share * std::hypot(repeat.sd, repeat.mean));
  }
  const Moments total = moments_of(trials.total);
  estimate.u = std::max(repeat.sd, trials.linear ? total.sd : std::hypot(total.sd, total.mean));
  if (!(estimate.u > 0)) return {"its value does not depend on what was measured"};

  const auto [below, above] = offsets(problem, quantity, trials, total.mean);
  estimate.lower = std::max(quantity.least, estimate.value + below);
  estimate.upper = std::min(quantity.most, estimate.value + above);
  estimate.expanded = std::max(std::min(-below, estimate.value - quantity.least),
                               std::min(above, quantity.most - estimate.value));
  estimate.k = estimate.expanded / estimate.u;
  estimate.symmetric = below == -above && estimate.lower == estimate.value + below &&
                       estimate.upper == estimate.value + above;
  std::erase_if(estimate.budget,
                [&](const Contribution& part) { return part.u < kLeastShownShare * estimate.u; });
  std::ranges::stable_sort(estimate.budget, std::greater(), &Contribution::u);
  return {"", std::move(estimate)};
}

}  // namespace

std::vector<Outcome> propagate(const Problem& problem, ThreadPool& pool, Engine engine) {
  const Influences influences(problem);
  std::vector<Trials> trials = engine == Engine::kPlain || needs_full_fit(problem, influences)
                                   ? run_plain_trials(problem, influences)
                                   : run_trials(problem, influences, pool);
  std::vector<float> model_draws(problem.model_error > 0 ? padded_trials(problem.trials) : 0);
  draw_normals(subkey(problem.seed, influences.draws.size()), 0, model_draws);

  std::vector<Outcome> outcomes(trials.size());
  pool.for_each(outcomes.size(), [&](std::size_t i, int) {
    const Quantity& quantity = problem.quantities[i];
    outcomes[i].failure = refusal(problem, influences, quantity);
    if (!outcomes[i].failure.empty()) return;
    outcomes[i] = summarise(problem, influences, quantity, trials[i], model_draws);
  });
  return outcomes;
}

}  // namespace sigmaray
