// Reads a budget's [[input]].

#include <fmt/core.h>

#include <algorithm>

#include "budget/model_tokens.h"
#include "budget/readers.h"
#include "core/statistics.h"
#include "core/text.h"

namespace sigmaray {
namespace {

constexpr double kMaxDof = 1e9;  // more count as infinitely many

void forbid(const TomlValue& table, const std::vector<std::string_view>& keys,
            std::string_view reason) {
  for (const std::string_view key : keys) {
    if (const auto value = table.find(key)) value->refuse(reason);
  }
}

std::string_view distribution_of(const TomlValue& table) {
  const std::optional<TomlValue> value = table.find("distribution");
  if (!value) return table.find("limit") ? "rectangular" : "normal";
  const std::string typed = value->text();
  if (typed == "gaussian") return "normal";
  if (typed == "uniform") return "rectangular";
  if (typed == "arcsine") return "u-shaped";
  if (typed == "trapezoidal") return "trapezoid";
  if (typed == "student-t") return "t";
  std::vector<std::string_view> names(kDistributionNames.begin(), kDistributionNames.end());
  names.insert(names.end(), {"trapezoid", "t"});
  return names[value->choice(names)];
}

InputShape shape_of(const TomlValue& table, std::string_view name) {
  if (name == "trapezoid") return InputShape::trapezoid(table.at("beta").real(0, 1));
  forbid(table, {"beta"}, "belongs only to a trapezoid");
  if (name == "t") return {};
  return {static_cast<Distribution>(std::ranges::find(kDistributionNames, name) -
                                    kDistributionNames.begin())};
}

double u_of(const TomlValue& table, const InputShape& shape) {
  const auto u = table.find("u");
  const auto expanded = table.find("U");
  const auto limit = table.find("limit");
  if (static_cast<int>(u.has_value()) + expanded.has_value() + limit.has_value() != 1) {
    table.refuse("needs exactly one of `u`, `limit`, `U` with `k`, and `readings`");
  }
  if (expanded) {
    if (!table.find("k")) {
      expanded->refuse("is ambiguous: an expanded uncertainty needs `k`, a standard one is `u`");
    }
    return expanded->real(0) / table.at("k").real(1);
  }
  forbid(table, {"k"}, "belongs with the expanded uncertainty `U`, in upper case");
  return u ? u->real(0) : limit->real(0) / shape.limit_per_u();
}

}  // namespace

std::vector<double> read_series(const TomlValue& list, std::size_t fewest) {
  std::vector<double> numbers;
  for (const TomlValue& item : list.items()) numbers.push_back(item.real());
  if (numbers.size() < fewest) list.refuse(fmt::format("needs at least {} numbers", fewest));
  return numbers;
}

BudgetInput read_budget_input(const TomlValue& table) {
  table.allow_only({"name", "description", "unit", "value", "distribution", "u", "U", "k", "limit",
                    "beta", "dof", "readings"});
  BudgetInput input{.name = table.at("name").name()};
  if (!is_model_name(input.name)) {
    table.at("name").refuse(fmt::format(
        "cannot be {}; use letters, digits and \"_\", and no digit first", in_quotes(input.name)));
  }
  if (const auto unit = table.find("unit")) input.unit = unit->text();
  if (const auto description = table.find("description")) input.description = description->text();
  const std::string_view distribution = distribution_of(table);
  input.shape = shape_of(table, distribution);

  if (const auto list = table.find("readings")) {
    forbid(table, {"value", "u", "U", "k", "limit", "dof"}, "cannot stand beside `readings`");
    if (!input.shape.is_normal()) list->refuse("give a t distribution; leave `distribution` out");
    const std::vector<double> readings = read_series(*list, 2);
    input.value = mean(readings);
    input.u = std::sqrt(sample_variance(readings) / static_cast<double>(readings.size()));
    input.dof = static_cast<double>(readings.size() - 1);
    input.equal_readings = std::ranges::min(readings) == std::ranges::max(readings);
    if (!std::isfinite(input.u)) list->refuse("are too large to be averaged");
    return input;
  }
  input.value = table.at("value").real();
  input.u = u_of(table, input.shape);
  if (distribution == "t" || table.find("dof")) {
    const TomlValue dof = table.at("dof");
    if (dof.real_or_infinite() <= kMaxDof) input.dof = dof.real(1);
  }
  return input;
}

}  // namespace sigmaray
