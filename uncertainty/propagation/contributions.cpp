#include "uncertainty/propagation/contributions.h"

#include <algorithm>

#include "core/transformed.h"
#include "uncertainty/fit_trials/envelope_trials.h"
#include "uncertainty/fit_trials/trials.h"

namespace sigmaray {
namespace {

template <typename ValueAt>
double effect(double value, ValueAt value_at) {
  return std::sqrt((square(value_at(-1.0) - value) + square(value_at(1.0) - value)) / 2);
}

std::vector<Contribution> on_form(const Problem& problem, const Influences& influences,
                                  const Quantity& quantity) {
  const FittedElement& element = problem.elements[quantity.operands[0]];
  const ElementInfluences& own = influences.elements[quantity.operands[0]];
  const double value = value_of_residuals(problem, quantity, own.clean_residuals);
  std::vector<Contribution> budget;
  for (const FitShift& fit_shift : own.shifts) {
    const Draw& draw = influences.draws[fit_shift.draw];
    if (draw.repeats) continue;
    const std::vector<double> shifts = influences.residual_shifts(element, own.refit, fit_shift);
    add_contribution(budget, draw.source, effect(value, [&](double side) {
                       std::vector<double> residuals = own.clean_residuals;
                       for (std::size_t i = 0; i < shifts.size(); ++i)
                         residuals[i] += side * shifts[i];
                       return value_of_residuals(problem, quantity, residuals) +
                              side * radius_share(quantity) * fit_shift.change[2];
                     }));
  }
  return budget;
}

}  // namespace

void add_contribution(std::vector<Contribution>& budget, ErrorSource source, double u,
                      std::string_view term) {
  const auto known = std::ranges::find_if(
      budget, [&](const Contribution& row) { return row.source == source && row.term == term; });
  if (known == budget.end()) {
    budget.push_back({source, u, std::string(term)});
  } else {
    known->u = std::sqrt(square(known->u) + square(u));
  }
}

std::vector<Contribution> contributions(const Problem& problem, const Influences& influences,
                                        const Quantity& quantity) {
  if (quantity.form) return on_form(problem, influences, quantity);

  // Walks the operands' lists, which are all in order of draw, side by side.
  auto lists = transformed(quantity.operands, [&](std::size_t operand) {
    return std::span(influences.elements[operand].shifts);
  });
  const double value = value_of(quantity, influences);
  std::vector<Contribution> budget;
  std::vector<ShapeChange> changes(lists.size());
  while (true) {
    std::size_t draw = influences.draws.size();
    for (const auto& list : lists) {
      if (!list.empty()) draw = std::min<std::size_t>(draw, list.front().draw);
    }
    if (draw == influences.draws.size()) return budget;
    const auto moves = [&](const auto& list) { return !list.empty() && list.front().draw == draw; };
    add_contribution(budget, influences.draws[draw].source, effect(value, [&](double side) {
                       for (std::size_t i = 0; i < 3 * lists.size(); ++i) {
                         const auto& list = lists[i / 3];
                         changes[i / 3][i % 3] =
                             moves(list) ? side * list.front().change[i % 3] : 0;
                       }
                       return value_of(quantity, influences, changes);
                     }));
    for (auto& list : lists) list = list.subspan(moves(list) ? 1 : 0);
  }
}

}  // namespace sigmaray
