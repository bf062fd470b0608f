// What a plan declares of its bench. What it leaves open counts in U.
#pragma once

#include <optional>
#include <string_view>

#include "calib/edge_offset.h"
#include "core/transfer.h"

namespace sigmaray {

// Unless it is from the top, material and dust are taken to be dark.
enum class Light { kUnknown, kDiffuse, kCollimated, kTop };

// Empty where it is not known.
inline std::string_view name_of(Light light) {
  return light == Light::kUnknown ? "" : kLightNames.at(static_cast<std::size_t>(light) - 1);
}

struct OpticsPlan {
  Light light = Light::kUnknown;
  std::optional<Transfer> gamma;
  std::optional<double> thickness;   // of the part at its edges, in the plan's unit
  std::optional<double> aperture;    // the lens's, toward the part
  std::optional<double> distortion;  // the data sheet's largest relative one

  // The breadth of the wall's half shadow.
  std::optional<double> wall_px(double unit_per_pixel) const {
    if (thickness == 0.0) return 0;
    if (!thickness || !aperture) return std::nullopt;
    return *thickness / unit_per_pixel * *aperture;
  }
};

}  // namespace sigmaray
