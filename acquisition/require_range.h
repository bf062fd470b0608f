#pragma once

#include <string_view>

#include "core/error.h"

namespace sigmaray {

// Throws SettingsError unless low <= value <= high, which NaN never is.
inline void require_range(std::string_view name, double value, double low, double high) {
  if (value >= low && value <= high) return;
  throw SettingsError("{} is {}; it must be from {} to {}", name, value, low, high);
}

}  // namespace sigmaray
