// Length units of plans and results.
#pragma once

#include <optional>
#include <string_view>

namespace sigmaray {

enum class Unit { kPixel, kMillimetre, kMicrometre, kInch };

std::string_view name_of(Unit unit);    // as in plans and JSON: px, mm, um, in
std::string_view symbol_of(Unit unit);  // as printed: px, mm, µm, in
std::optional<Unit> unit_named(std::string_view name);

// Throws SettingsError for pixels, which have no length of their own.
double micrometres_per(Unit unit);

}  // namespace sigmaray
