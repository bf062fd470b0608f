// What the name of an image file says.
#pragma once

#include <filesystem>
#include <string>

namespace sigmaray {

// Sorts like the name, but without case and with numbers by value.
std::string natural_key(const std::filesystem::path& file);

bool has_image_extension(const std::filesystem::path& file);

}  // namespace sigmaray
