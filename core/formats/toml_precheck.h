// What TomlValue checks in a text before and after the parser sees it.
#pragma once

#include <string>
#include <string_view>

namespace sigmaray {

// Whether `rest` starts with the "=" that ends a key.
bool follows_key(std::string_view rest);

// Returns the text with its keys and bare words in lower case, but for U, and with no-break spaces
// outside strings made plain. Throws SettingsError for typographic characters there, and for
// nesting or table headers that the parser cannot survive.
std::string screen_toml(std::string_view text, std::string_view source_name);

// The likely cause of a syntax error in that line (counted from 1), starting with "; ", or nothing.
std::string_view toml_syntax_hint(std::string_view text, std::size_t line_number);

}  // namespace sigmaray
