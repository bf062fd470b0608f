// Reads a plan's [[characteristic]].
#pragma once

#include <fmt/core.h>

#include <algorithm>

#include "core/formats/toml.h"
#include "core/text.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

// The one of `items` that `reference` names; `noun` says what they are.
template <typename Item>
std::size_t index_named(const TomlValue& reference, const std::vector<Item>& items,
                        std::string_view noun) {
  const std::string name = reference.text();
  const auto found = std::ranges::find(items, name, &Item::name);
  if (found == items.end()) {
    reference.refuse(fmt::format("names {}, but there is no such {}; the nearest is {}",
                                 in_quotes(name), noun,
                                 in_quotes(nearest_name(name, names_of(items)).value())));
  }
  return static_cast<std::size_t>(found - items.begin());
}

// [x, y], by default in the plan's unit.
Vec2 read_place(const TomlValue& value, double limit = kMaxStage);

// `plan` has its elements and its frame.
CharacteristicPlan read_characteristic(const TomlValue& table, const Plan& plan);

}  // namespace sigmaray
