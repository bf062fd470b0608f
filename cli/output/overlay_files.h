// Where --overlay puts each image's picture.
#pragma once

#include <filesystem>
#include <vector>

#include "cli/input/frame_source.h"

namespace sigmaray {

// For the image a.tif, `out.png` stays as it is, or becomes out-a.png among several images; a
// folder, which is made if need be, gets a-overlay.png. No two are the same. Throws SettingsError.
std::vector<std::filesystem::path> overlay_files(const std::filesystem::path& target,
                                                 const FrameSource& frames);

}  // namespace sigmaray
