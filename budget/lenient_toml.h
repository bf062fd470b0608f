// A budget file as people type it, made into strict TOML with the same line numbers.
#pragma once

#include <string>
#include <string_view>

namespace sigmaray {

// Keywords go to lower case; typographic quotes, spaces and minus signs become plain;
// numbers lose their quotes, and a decimal comma becomes a point. Throws SettingsError where a
// comma can be read in two ways.
std::string tidy_budget_text(std::string_view text, std::string_view source_name);

}  // namespace sigmaray
