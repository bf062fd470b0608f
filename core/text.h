// Text as users save and type it.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace sigmaray {

// Valid UTF-8 with LF line ends, from UTF-8, UTF-16 or UTF-32 with or without a byte-order mark.
// What is not UTF-8 is taken for Windows-1252. Throws DataError for binary or damaged input.
std::string decode_text(std::string_view bytes, std::string_view source_name);

// The candidate fewest edits away, ignoring case. Empty only where there are no candidates.
std::optional<std::string_view> nearest_name(std::string_view name,
                                             std::span<const std::string_view> candidates);

// For messages: in quotes, shortened, and without control characters.
std::string in_quotes(std::string_view text);

}  // namespace sigmaray
