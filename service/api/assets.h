// The files of service/assets, which are built into the program.
#pragma once

#include <optional>
#include <string_view>

#include "service/http/server.h"

namespace sigmaray {

// "/" is index.html. No path reaches the file system.
std::optional<Response> asset(std::string_view path);

}  // namespace sigmaray
