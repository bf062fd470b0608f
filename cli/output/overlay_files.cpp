#include "cli/output/overlay_files.h"

#include <map>
#include <set>
#include <string>

#include "cli/output/output_files.h"
#include "core/error.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> distinct_stems(const FrameSource& frames) {
  std::vector<std::string> stems;
  std::set<std::string> taken;
  std::map<std::string, int> repeats;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const ImageRef& image = frames.ref(i);
    std::string wanted = image.file.stem().string();
    if (image.page > 0) wanted += fmt::format("-page{}", image.page + 1);
    std::string stem = wanted;
    while (!taken.insert(stem).second) stem = fmt::format("{}-{}", wanted, ++repeats[wanted] + 1);
    stems.push_back(stem);
  }
  return stems;
}

}  // namespace

std::vector<fs::path> overlay_files(const fs::path& target, const FrameSource& frames) {
  std::error_code ignored;
  const bool folder = fs::is_directory(target, ignored) || !target.has_extension();
  if (folder) {
    make_folder("--overlay", target);
  } else if (!has_png_extension(target)) {
    throw SettingsError("--overlay: {} must be a .png file or a folder", target.string());
  } else if (frames.size() == 1) {
    return {target};
  }
  std::vector<fs::path> files;
  for (const std::string& stem : distinct_stems(frames)) {
    files.push_back(folder ? target / (stem + "-overlay.png")
                           : target.parent_path() / (target.stem().string() + "-" + stem + ".png"));
  }
  return files;
}

}  // namespace sigmaray
