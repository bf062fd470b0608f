// The files that a command writes, and the checks on them that come before any work.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "report/raster/raster.h"

namespace sigmaray {

// Throws SettingsError if an output is a folder, lies in a folder that does not exist, or is one
// of the inputs under any name.
void check_outputs(std::string_view option, const std::vector<std::filesystem::path>& outputs,
                   const std::vector<std::filesystem::path>& inputs);

// `extension` is in lower case and has its dot; the file's may be in any case.
bool has_extension(const std::filesystem::path& file, std::string_view extension);
bool has_png_extension(const std::filesystem::path& file);

// As check_outputs(), and it must be a .png file.
void check_picture(std::string_view option, const std::filesystem::path& file,
                   const std::vector<std::filesystem::path>& inputs);

// As PNG, atomically. Throws DataError.
void write_picture(const std::filesystem::path& file, const Raster& raster);

// Makes the folder and those above it. Throws SettingsError where that fails.
void make_folder(std::string_view option, const std::filesystem::path& folder);

}  // namespace sigmaray
