#include "uncertainty/propagation/propagation.h"

#include <algorithm>
#include <numeric>

#include "geometry/envelope.h"
#include "uncertainty/propagation/contributions.h"
#include "uncertainty/propagation/coverage_interval.h"
#include "uncertainty/propagation/form_split.h"
#include "uncertainty/propagation/stream_keys.h"
#include "uncertainty/sampling/draws.h"
#include "uncertainty/sampling/quantiles.h"
#include "uncertainty/sampling/stopping_rule.h"

namespace sigmaray {
namespace {

constexpr double kMaxLinearScatter = 0.05;  // a point's u over its element's extent
constexpr double kMaxVagueness = 0.2;       // u of a radius over the radius, or of a direction

bool needs_full_fit(const Problem& problem, const Influences& influences) {
  for (std::size_t e = 0; e < problem.elements.size(); ++e) {
    const FittedElement& element = problem.elements[e];
    if (element.fit.kind == ShapeKind::kPoint) continue;
    std::vector<double> variances = scatter_variances(problem, element);
    const auto middle = variances.begin() + std::ssize(variances) / 2;
    std::ranges::nth_element(variances, middle);
    if (*middle > square(kMaxLinearScatter * influences.elements[e].refit.extent())) return true;
  }
  return false;
}

// Empty where the points determine the fit.
std::string vagueness(const FittedElement& element, const ElementInfluences& influences) {
  double variance = 0;
  for (const FitShift& shift : influences.shifts) variance += square(shift.change[2]);
  if (element.fit.kind == ShapeKind::kCircle) {
    if (std::sqrt(variance) <= kMaxVagueness * element.fit.radius) return {};
    return "the arc is too short for its points' uncertainty to tell the radius";
  }
  if (std::sqrt(variance) <= kMaxVagueness) return {};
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
  return evaluate_points(*quantity.form, quantity.method, element.fit, problem.points_of(element));
}

void adjust_repeats(Trials& trials, Quantity& quantity, std::vector<Contribution>& budget) {
  if (!quantity.adjust) return;
  double variance = square(moments_of(trials.repeat).sd);
  for (const AddedError& error : quantity.added) variance += error.repeats ? square(error.u) : 0;
  const auto [share, added] = quantity.adjust(std::sqrt(variance), budget);
  for (std::size_t i = 0; share < 1 && i < trials.repeat.size(); ++i) {
    const float dropped = static_cast<float>(1 - share) * trials.repeat[i];
    trials.repeat[i] -= dropped;
    trials.total[i] -= dropped;
  }
  if (added.u > 0) quantity.added.push_back(added);
}

// One run of all trials, with each quantity's own errors added.
class Run {
 public:
  Run(const Problem& problem, const Influences& influences, ThreadPool& pool, bool plain)
      : trials(plain ? run_plain_trials(problem, influences)
                     : run_trials(problem, influences, pool)),
        outcomes(trials.size()),
        quantities(problem.quantities) {
    pool.for_each(trials.size(), [&](std::size_t i, int) { complete(problem, influences, i); });
  }

  bool settled(std::size_t batch, double coverage, int digits) const {
    for (std::size_t i = 0; i < trials.size(); ++i) {
      if (!outcomes[i].failure.empty()) continue;
      StoppingRule stability;
      for (std::size_t first = 0; first < trials[i].total.size(); first += batch) {
        stability.add_batch(std::span(trials[i].total).subspan(first, batch), coverage);
      }
      if (!stability.settled(digits)) return false;
    }
    return true;
  }

  std::vector<Trials> trials;
  std::vector<Outcome> outcomes;
  std::vector<Quantity> quantities;  // with what their adjustments add

 private:
  void complete(const Problem& problem, const Influences& influences, std::size_t index) {
    Quantity& quantity = quantities[index];
    auto& [repeat, total, linear] = trials[index];
    Outcome& outcome = outcomes[index];
    outcome.trials = problem.trials;
    outcome.failure = refusal(problem, influences, quantity);
    if (!std::isfinite(std::reduce(total.begin(), total.end()) +
                       std::reduce(repeat.begin(), repeat.end()))) {
      outcome.failure = "the points are too uncertain: the fit fails in some trials";
    }
    if (!outcome.failure.empty()) return;
    Estimate& estimate = outcome.estimate;
    estimate.value = measured_value(problem, influences, quantity);
    if (std::isnan(estimate.value)) outcome.failure = "the points hold no inscribed circle";
    estimate.budget = contributions(problem, influences, quantity);

    adjust_repeats(trials[index], quantity, estimate.budget);
    std::vector<float> draws;
    StreamKeys keys(problem.seed);
    const auto fill = [&](const AddedError& error) {
      draws.resize(padded_trials(total.size()));
      draw(error.distribution, keys.next(error), 0, draws);
    };
    // The model errs in the size of the scatter, so its error multiplies what repeats.
    if (const auto share = static_cast<float>(problem.model_error); share > 0) {
      fill({ErrorSource::kModelError});
      for (std::size_t i = 0; i < total.size(); ++i) total[i] += share * draws[i] * repeat[i];
    }
    for (const AddedError& error : quantity.added) {
      const double u = std::hypot(error.u, error.relative_u * estimate.value);
      fill(error);
      for (float& value : draws) value *= static_cast<float>(u);
      for (std::size_t i = 0; i < total.size(); ++i) total[i] += draws[i];
      for (std::size_t i = 0; error.repeats && i < total.size(); ++i) repeat[i] += draws[i];
      add_contribution(estimate.budget, error.source, u, error.term);
    }
  }
};

Run adaptive_run(Problem problem, const Influences& influences, ThreadPool& pool, bool plain,
                 int digits) {
  const int batch = problem.trials;
  const int most = std::max(1, problem.rule.max_trials / batch) * batch;
  for (problem.trials = std::min(4 * batch, most);;
       problem.trials = std::min(2 * problem.trials, most)) {
    Run run(problem, influences, pool, plain);
    const bool settled = run.settled(batch, problem.coverage, digits);
    for (Outcome& outcome : run.outcomes) outcome.settled = settled;
    if (settled || problem.trials == most) return run;
  }
}

}  // namespace

std::vector<Outcome> propagate(const Problem& problem, ThreadPool& pool, Engine engine) {
  const Influences influences(problem);
  const bool plain = engine == Engine::kPlain || needs_full_fit(problem, influences);
  Run run = problem.rule.stable_digits
                ? adaptive_run(problem, influences, pool, plain, *problem.rule.stable_digits)
                : Run(problem, influences, pool, plain);
  pool.for_each(run.outcomes.size(), [&](std::size_t i, int) {
    Outcome& outcome = run.outcomes[i];
    if (!outcome.failure.empty()) return;
    summarise(problem, run.quantities[i], run.trials[i], outcome.estimate);
    if (!(outcome.estimate.u > 0)) outcome.failure = "nothing gives it an uncertainty";
  });
  return std::move(run.outcomes);
}

}  // namespace sigmaray
