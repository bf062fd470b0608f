// The file that the subcommands of `calibrate` write, each its own section.
#pragma once

#include <filesystem>
#include <functional>

#include "calib/calibration.h"

namespace sigmaray {

// What `file` holds, or an empty calibration if it is missing or empty. Call it before the work:
// it throws SettingsError for a folder, a file of another kind or a newer format, and for a
// calibration of another image size.
Calibration calibration_to_update(const std::filesystem::path& file, int width, int height);

// Makes the same checks, applies `change` and replaces the file in one step.
void update_calibration(const std::filesystem::path& file, int width, int height,
                        const std::function<void(Calibration&)>& change);

}  // namespace sigmaray
