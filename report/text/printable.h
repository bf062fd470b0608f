// Users' text, made safe to show and measured for layout.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace sigmaray {

// Tabs and line ends become spaces. Other control characters, marks that reorder a line and bytes
// that are not UTF-8 become U+FFFD.
std::string printable(std::string_view text);
std::u32string printable_code_points(std::string_view text);

// In terminal columns: none for a combining mark, two for an East Asian character.
int display_width(std::string_view text);

// Printable lines, at least one. Breaks at spaces, and within a word only if it alone is too wide.
std::vector<std::string> wrap(
    std::string_view text, double max_width,
    const std::function<double(std::string_view)>& width_of = display_width);

}  // namespace sigmaray
