// Whole files in and out. Failures throw DataError with the file's name and the cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace sigmaray {

std::string read_file(const std::filesystem::path& file, std::uintmax_t max_bytes);

// Readers see the old file or the whole new one, also after a crash or on a full disk.
void write_file_atomically(const std::filesystem::path& file, std::string_view bytes);

}  // namespace sigmaray
