// How much is known of where an image puts an edge, which decides most of a size's U.
#pragma once

#include <array>
#include <string_view>

namespace sigmaray {

enum class EdgeLevel { kNothingKnown = 1, kDeclared, kCalibrated };

constexpr std::string_view name_of(EdgeLevel level) {
  return std::array{"nothing known", "optics declared", "edge calibrated"}.at(
      static_cast<std::size_t>(level) - 1);
}

}  // namespace sigmaray
