// The [grid] section of a calibration file.
#pragma once

#include <string>

#include "calib/grid_calibration.h"
#include "core/formats/toml.h"

namespace sigmaray {

// From the section's table. Throws SettingsError naming the line and the rule.
GridCalibration read_grid_section(const TomlValue& section);

// Starts with the line "[grid]", and reads back to the same numbers.
std::string format_grid_section(const GridCalibration& grid);

}  // namespace sigmaray
