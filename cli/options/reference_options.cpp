#include "cli/options/reference_options.h"

#include <algorithm>
#include <set>

#include "core/error.h"
#include "core/text.h"

namespace sigmaray {
namespace {

// By the characteristic's name; a bare number has an empty one.
using Numbers = std::map<std::string, double>;

Numbers numbers_from(const char* option, Words words, const Plan& plan) {
  const std::vector<std::string_view> names = names_of(plan.characteristics);
  Numbers numbers;
  try {
    for (const std::string& word : words) {
      const std::size_t sign = word.rfind('=');
      const bool bare = sign == std::string::npos;
      const std::string name = bare ? "" : word.substr(0, sign);
      const std::string number = bare ? word : word.substr(sign + 1);
      if (!bare && std::ranges::find(names, name) == names.end()) {
        throw SettingsError("the plan has no characteristic {}; the nearest is {}", in_quotes(name),
                            in_quotes(nearest_name(name, names).value_or("")));
      }
      if (numbers.contains(name)) throw SettingsError("{} repeats an earlier one", in_quotes(word));
      parse_value({&number, 1}, numbers[name]);
    }
  } catch (const SettingsError& error) {
    throw SettingsError("{}: {}", option, error.what());
  }
  return numbers;
}

Numbers values_from(Words words, const Plan& plan) {
  Numbers values = numbers_from("--reference", words, plan);
  if (!values.contains("")) return values;
  if (plan.characteristics.size() != 1 || values.size() != 1) {
    throw SettingsError(
        "--reference: write NAME=VALUE; a bare value suits one characteristic only");
  }
  return {{plan.characteristics.front().name, values.at("")}};
}

// A bare number stands for each of `values` that has none of its own.
Numbers uncertainties_from(const char* option, Words words, const Plan& plan,
                           const Numbers& values) {
  Numbers numbers = numbers_from(option, words, plan);
  for (const auto& [name, number] : numbers) {
    if (number < 0) throw SettingsError("{}: must be 0 or more", option);
    if (name.empty() ? values.empty() : !values.contains(name)) {
      throw SettingsError("{}: needs a --reference to belong to", option);
    }
  }
  if (!numbers.contains("")) return numbers;
  std::set<bool> is_angle;
  for (const CharacteristicPlan& item : plan.characteristics) {
    if (values.contains(item.name) && numbers.emplace(item.name, numbers.at("")).second) {
      is_angle.insert(item.kind == CharacteristicKind::kAngle);
    }
  }
  if (is_angle.size() > 1) {
    throw SettingsError("{}: one number cannot suit lengths and angles; write NAME=U", option);
  }
  return numbers;
}

}  // namespace

void add_reference_options(Command& command, ReferenceOptions& options) {
  command.option("--reference", "NAME=VALUE", options.values,
                 "A calibrated value of the part, for U by ISO 15530-3; may be repeated");
  command.option("--u-reference", "[NAME=]U", options.u, "That value's standard uncertainty");
  command.option("--U-reference", "[NAME=]U", options.expanded,
                 "Or the certificate's expanded uncertainty");
  command.option("--k-reference", "K", options.k, "The certificate's coverage factor; default 2");
  command.option("--u-workpiece", "[NAME=]U", options.u_workpiece,
                 "The standard uncertainty from differences between parts; default 0");
}

References references_for(const ReferenceOptions& options, const Plan& plan) {
  const Numbers values = values_from(options.values, plan);
  const Numbers u = uncertainties_from("--u-reference", options.u, plan, values);
  const Numbers expanded = uncertainties_from("--U-reference", options.expanded, plan, values);
  Numbers workpiece = uncertainties_from("--u-workpiece", options.u_workpiece, plan, values);
  if (options.k && expanded.empty()) throw SettingsError("--k-reference: needs --U-reference");
  const double k = options.k.value_or(2);
  if (k < 1) throw SettingsError("--k-reference: must be 1 or more");
  References references;
  for (const auto& [name, value] : values) {
    if (u.contains(name) == expanded.contains(name)) {
      throw SettingsError("--reference: {} needs either --u-reference or --U-reference",
                          in_quotes(name));
    }
    references[name] = {value, u.contains(name) ? u.at(name) : expanded.at(name) / k,
                        workpiece[name]};
  }
  return references;
}

}  // namespace sigmaray
