#pragma once

#include <fmt/core.h>

#include <string_view>

namespace sigmaray::test {

// Prints a figure that the manual quotes, and returns it.
inline double figure(std::string_view name, double value) {
  fmt::print("figure: {} = {:.4g}\n", name, value);
  return value;
}

}  // namespace sigmaray::test
