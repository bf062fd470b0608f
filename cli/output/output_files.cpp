#include "cli/output/output_files.h"

#include <sys/stat.h>

#include <optional>
#include <set>
#include <utility>

#include "acquisition/files/image_file.h"
#include "core/error.h"
#include "core/files.h"
#include "core/text.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

// The same for all of a file's names, links included.
using Identity = std::pair<dev_t, ino_t>;

std::optional<Identity> identity_of(const fs::path& file) {
  struct stat status {};
  if (stat(file.c_str(), &status) != 0) return std::nullopt;
  return Identity{status.st_dev, status.st_ino};
}

}  // namespace

void check_outputs(std::string_view option, const std::vector<fs::path>& outputs,
                   const std::vector<fs::path>& inputs) {
  std::set<Identity> taken;
  for (const fs::path& input : inputs) {
    if (const auto identity = identity_of(input)) taken.insert(*identity);
  }
  for (const fs::path& output : outputs) {
    std::error_code ignored;
    if (fs::is_directory(output, ignored)) {
      throw SettingsError("{}: {} is a folder, not a file", option, output.string());
    }
    if (output.has_parent_path() && !fs::is_directory(output.parent_path(), ignored)) {
      throw SettingsError("{}: there is no folder {}", option, output.parent_path().string());
    }
    if (const auto identity = identity_of(output); identity && taken.contains(*identity)) {
      throw SettingsError("{}: {} is an input and will not be overwritten", option,
                          output.string());
    }
  }
}

bool has_extension(const fs::path& file, std::string_view extension) {
  return ascii_lower(file.extension().string()) == extension;
}

bool has_png_extension(const fs::path& file) { return has_extension(file, ".png"); }

void check_picture(std::string_view option, const fs::path& file,
                   const std::vector<fs::path>& inputs) {
  if (!has_png_extension(file))
    throw SettingsError("{}: {} must be a .png file", option, file.string());
  check_outputs(option, {file}, inputs);
}

void write_picture(const fs::path& file, const Raster& raster) {
  write_file_atomically(file, encode_rgb_png(raster.width, raster.height, raster.rgb));
}

void make_folder(std::string_view option, const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    throw SettingsError("{}: cannot make the folder {}: {}", option, folder.string(),
                        error.message());
  }
}

}  // namespace sigmaray
