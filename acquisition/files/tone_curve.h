// How a file says that its values code the light. Each gives nothing for a statement that is
// missing or broken, since that does not spoil the pixels.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "core/transfer.h"

namespace sigmaray {

// Rounded to 0.01, so that 1/0.45455 is 2.2.
std::optional<Transfer> transfer_of_gamma(double gamma);

// Light at evenly spaced values from black to white. It is sRGB, or else the nearest power law.
std::optional<Transfer> transfer_of_table(std::span<const std::uint16_t> light);

// From the grey or the green tone curve of an ICC profile.
std::optional<Transfer> transfer_of_profile(std::string_view profile);

// From the first of the chunks cICP, iCCP, sRGB and gAMA that a whole PNG file has.
std::optional<Transfer> transfer_of_png(std::string_view file);

}  // namespace sigmaray
