// Typical benches: a lens, its light and a camera, by name.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "acquisition/simulator/simulator.h"

namespace sigmaray {

constexpr std::array<std::string_view, 8> kBenchNames{
    "diffuse", "condenser", "collimated", "thick", "gamma", "sharpened", "clipped", "uneven"};

// The backlight that a bench's exposure is set for.
constexpr double kBenchLightGrey = 200;

struct Bench {
  std::optional<Optics> optics;  // every named bench has them
  double blur_px = 0;            // as in Scene
  Lighting lighting;
  CameraModel camera;

  // The scene with this bench's optics, blur and lighting in place of its own.
  Scene showing(Scene scene) const;
};

// Both throw SettingsError for a name that is not in kBenchNames.
Bench typical_bench(std::string_view name);

// A bench of that kind, with a blur (half the way from 16 % to 84 % of a thin edge in diffuse
// light) of about 0.7 to 1.6 px. The seed is its camera's too, and gives each kind the same lens.
Bench random_bench(std::string_view name, std::uint64_t seed);

}  // namespace sigmaray
