// A TOML document as JSON, for clients that have no TOML parser. It is defined in toml.cpp, the one
// unit that compiles the parser.
#pragma once

#include <string_view>

#include "core/json.h"

namespace sigmaray {

// Keys keep the file's order. What a JSON number cannot hold exactly (infinity, a whole number
// beyond 2^53) becomes {"$toml": its TOML text}. Throws SettingsError, also for a date or time.
Json toml_tree(std::string_view bytes, std::string_view source_name);

}  // namespace sigmaray
