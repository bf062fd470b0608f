// Results go to standard output, everything else to standard error.
#pragma once

#include <cstddef>
#include <string_view>

#include "core/diagnostics.h"

namespace sigmaray {

// Writes at once. Throws DataError if the text does not arrive, as on a full disk.
void print_output(std::string_view text);

// One line, after the program's name.
void print_message(std::string_view text);

// One message each.
void print_diagnostics(const Diagnostics& diagnostics, std::string_view about = {});

// A progress bar on standard error, drawn only on a terminal and for more than one step.
class Progress {
 public:
  explicit Progress(std::size_t total);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(std::size_t done) const;

 private:
  std::size_t total_;
  bool enabled_;
};

}  // namespace sigmaray
