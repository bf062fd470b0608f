// Stands in for C++23's `items | views::transform(convert) | ranges::to<vector>()`.
#pragma once

#include <functional>
#include <type_traits>
#include <vector>

namespace sigmaray {

// What `convert`, a function or a member, gives for each of the items, called in their order.
auto transformed(const auto& items, const auto& convert) {
  std::vector<std::remove_cvref_t<decltype(std::invoke(convert, *items.begin()))>> results;
  results.reserve(items.size());
  for (const auto& item : items) results.push_back(std::invoke(convert, item));
  return results;
}

}  // namespace sigmaray
