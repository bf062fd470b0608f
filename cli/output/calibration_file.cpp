#include "cli/output/calibration_file.h"

#include "cli/output/output_files.h"
#include "core/error.h"
#include "core/files.h"

namespace sigmaray {

namespace fs = std::filesystem;

Calibration calibration_to_update(const fs::path& file, int width, int height) {
  check_outputs("--out", {file}, {});
  std::error_code ignored;
  if (!fs::is_regular_file(file, ignored) || fs::is_empty(file, ignored)) {
    return {.name = file.string(), .image_width = width, .image_height = height};
  }
  try {
    Calibration calibration = load_calibration(file);
    if (calibration.image_width != width || calibration.image_height != height) {
      throw SettingsError("{}: is for images of {} x {} pixels, but these have {} x {}",
                          file.string(), calibration.image_width, calibration.image_height, width,
                          height);
    }
    return calibration;
  } catch (const SettingsError& error) {
    throw SettingsError("--out {}; the file was left as it is", error.what());
  }
}

void update_calibration(const fs::path& file, int width, int height,
                        const std::function<void(Calibration&)>& change) {
  Calibration calibration = calibration_to_update(file, width, height);
  change(calibration);
  const std::string text = format_calibration(calibration);
  try {
    parse_calibration(text, "the new calibration");
  } catch (const SettingsError& error) {
    throw DataError("{} was not written: {}", file.string(), error.what());
  }
  write_file_atomically(file, text);
}

}  // namespace sigmaray
