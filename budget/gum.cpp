#include "budget/gum.h"

#include <algorithm>

#include "core/error.h"
#include "report/text/rounding.h"

namespace sigmaray {
namespace {

// An input's first-order term has vanished if it is below this share of a second-order one.
constexpr double kVanished = 0.1;
constexpr double kNotableGrowth = 1.02;  // of u, by the terms left out
constexpr double kMinShown = 1e-4;       // of u, for a second-order row

// The steeper of the two secants over one u.
double secant(const Budget& budget, const ModelExpansion& model, std::size_t input) {
  const double u = budget.inputs[input].u;
  std::vector<TrialBlock> steps(budget.inputs.size());
  std::vector<TrialBlock> scratch;
  steps[input][0] = u;
  steps[input][1] = -u;
  const TrialBlock& change = model.deviations(steps, scratch);
  return (std::abs(change[1]) > std::abs(change[0]) ? -change[1] : change[0]) / u;
}

// Until the end, a row's `share` holds its variance.
std::vector<BudgetRow> first_order_rows(const Budget& budget, const ModelExpansion& model,
                                        Diagnostics& diagnostics) {
  std::vector<BudgetRow> rows;
  for (std::size_t i = 0; i < budget.inputs.size(); ++i) {
    const BudgetInput& input = budget.inputs[i];
    double slope = model.gradient()[i];
    if (!std::isfinite(slope) && input.u > 0) {
      slope = secant(budget, model, i);
      diagnostics.push_back(
          {"no-derivative",
           fmt::format(
               "The model has no derivative by {} at the inputs' values. The sensitivity is the "
               "steeper secant over one u; rely on the Monte Carlo result.",
               input.name),
           input.name});
    }
    rows.push_back(
        {input.name, i, input.u, input.dof, slope, input.u > 0 ? std::abs(slope) * input.u : 0});
  }
  const auto signed_term = [](const BudgetRow& row) {
    return std::copysign(row.contribution, row.sensitivity);
  };
  for (std::size_t i = 0; i < rows.size(); ++i) {
    double linked = 0;
    for (std::size_t j = 0; j < rows.size(); ++j) {
      linked += budget.correlation(i, j) * signed_term(rows[j]);
    }
    rows[i].share = signed_term(rows[i]) * linked;
  }
  return rows;
}

// The variance of the quadratic term is ½·tr(H·Σ·H·Σ) for normal inputs.
std::vector<BudgetRow> second_order_rows(const Budget& budget, SquareMatrix terms,
                                         std::span<const BudgetRow> first,
                                         std::span<const InputGroup> groups, SecondOrder which) {
  if (which == SecondOrder::kNone) return {};
  for (std::size_t i = 0; i < first.size(); ++i) {
    for (std::size_t j = 0; j < first.size(); ++j) {
      double& term = terms(i, j);
      term *= first[i].u * first[j].u;
      const bool vanished =
          std::max(first[i].contribution, first[j].contribution) < kVanished * std::abs(term);
      if (!std::isfinite(term) || (which == SecondOrder::kAuto && !vanished)) term = 0;
    }
  }
  const SquareMatrix linked =
      budget.correlation.lazyProduct(terms).eval().lazyProduct(budget.correlation);
  std::vector<double> kurtoses(first.size(), 3);
  for (const InputGroup& group : groups) {
    const std::size_t leader = group.members[0];
    if (group.members.size() == 1) kurtoses[leader] = budget.inputs[leader].shape.kurtosis();
  }
  std::vector<BudgetRow> rows;
  for (std::size_t i = 0; i < first.size(); ++i) {
    for (std::size_t j = i; j < first.size(); ++j) {
      if (terms(i, j) == 0) continue;
      const double both = first[i].u * first[j].u;
      const double factor = i == j ? (kurtoses[i] - 1) / 4 : 1;
      rows.push_back(
          {.name = first[i].name + " × " + first[j].name,
           .u = both * std::sqrt(i == j ? kurtoses[i] - 1 : 1),
           .dof = std::max(1.0, 1 / (1 / first[i].dof + (i == j ? 3 : 1) / first[j].dof)),
           .sensitivity = terms(i, j) / both / (i == j ? 2 : 1),
           .contribution = std::abs(terms(i, j)) * std::sqrt(factor),
           .share = factor * terms(i, j) * linked(i, j)});
    }
  }
  return rows;
}

double variance_of(std::span<const BudgetRow> rows) {
  double sum = 0;
  for (const BudgetRow& row : rows) sum += row.share;
  return sum < 0 ? 0 : sum;
}

// Welch–Satterthwaite. Correlated inputs count as one term, with the fewest degrees of freedom
// among them (Willink 2007 shows this for inputs from one series of observations).
double effective_dof(std::span<const BudgetRow> rows, std::span<const InputGroup> groups) {
  double sum = 0;
  for (const InputGroup& group : groups) {
    double share = 0;
    double dof = HUGE_VAL;
    for (const std::size_t member : group.members) {
      share += rows[member].share;
      if (rows[member].contribution > 0) dof = std::min(dof, rows[member].dof);
    }
    sum += share * share / dof;
  }
  for (const BudgetRow& row : rows) {
    if (!row.input) sum += row.share * row.share / row.dof;
  }
  return std::max(1.0, 1 / sum);
}

}  // namespace

void propagate_gum(const Budget& budget, const ModelExpansion& model,
                   std::span<const InputGroup> groups, BudgetResult& result) {
  std::vector<BudgetRow> rows = first_order_rows(budget, model, result.diagnostics);
  const SquareMatrix hessian = model.hessian();
  const auto second = second_order_rows(budget, hessian, rows, groups, budget.second_order);
  const auto every = second_order_rows(budget, hessian, rows, groups, SecondOrder::kAll);
  const double variance = variance_of(rows) + variance_of(second);

  GumResult& gum = result.gum;
  gum.value = model.value();
  gum.u = std::sqrt(variance);
  gum.u_first_order = std::sqrt(variance_of(rows));
  gum.u_second_order = std::sqrt(variance_of(rows) + variance_of(every));
  if (!std::isfinite(gum.u)) {
    throw SettingsError("{}: the model is not finite within one u of the inputs' values",
                        budget.source);
  }
  if (gum.u_second_order > kNotableGrowth * gum.u) {
    result.diagnostics.add(
        "second-order-terms",
        "With all second-order terms the GUM's u is {}; second_order = \"all\" counts them.",
        with_symbol(format_significant(gum.u_second_order, 3), budget.unit));
  }

  rows.insert(rows.end(), second.begin(), second.end());
  for (BudgetRow& row : rows) row.share = variance > 0 ? row.share / variance + 0.0 : 0;
  gum.dof = effective_dof(rows, groups);
  std::erase_if(rows, [&](const BudgetRow& row) {
    return !row.input && row.contribution < kMinShown * gum.u;
  });
  std::ranges::stable_sort(rows, std::greater(), &BudgetRow::share);
  result.rows = std::move(rows);
}

}  // namespace sigmaray
