// Results go to standard output, everything else to standard error.
#pragma once

#include <string_view>

#include "core/diagnostics.h"

namespace sigmaray {

// Writes at once. Throws DataError if the text does not arrive, as on a full disk.
void print_output(std::string_view text);

// One line, after the program's name.
void print_message(std::string_view text);

// One message each.
void print_diagnostics(const Diagnostics& diagnostics, std::string_view about = {});

// A line on standard error that stays until the next output replaces it. Empty text removes it.
void show_status(std::string_view text);

}  // namespace sigmaray
