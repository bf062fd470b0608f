// Prints the constants that are derived from simulated scenes: sigmaray_derive [NAME [SCENES]]
#include <fmt/core.h>

#include <array>
#include <cstdio>
#include <exception>
#include <span>
#include <string_view>
#include <utility>

#include "derive/derivations.h"

namespace sigmaray {
namespace {

constexpr auto kDerivations = std::to_array<std::pair<std::string_view, Derivation>>({
    {"curvature", derive_curvature},
    {"unknown-bench", derive_unknown_bench},
    {"coherence", derive_coherence},
    {"clipping", derive_clipping},
    {"pixel-pull", derive_pixel_pull},
    {"criterion", derive_criterion},
});

int derive(std::span<char*> arguments) {
  const int scenes = arguments.size() > 2 ? std::stoi(arguments[2]) : 300;
  bool known = false;
  for (const auto& [name, derivation] : kDerivations) {
    if (arguments.size() > 1 && name != arguments[1]) continue;
    known = true;
    fmt::print("{}\n", name);
    for (const auto& [constant, value] : derivation(scenes))
      fmt::print("  {} = {:.3g}\n", constant, value);
  }
  if (known) return 0;
  fmt::print(stderr, "Usage: sigmaray_derive [NAME [SCENES]], where NAME is one of:\n");
  for (const auto& each : kDerivations) fmt::print(stderr, "  {}\n", each.first);
  return 2;
}

}  // namespace
}  // namespace sigmaray

int main(int count, char** arguments) try {
  return sigmaray::derive({arguments, static_cast<std::size_t>(count)});
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
