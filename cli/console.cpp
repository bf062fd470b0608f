#include "cli/console.h"

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

#include "core/error.h"

namespace sigmaray {

void print_output(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw DataError("standard output cannot be written: {}",
                    std::generic_category().message(errno));
  }
}

void print_message(std::string_view text) {
  std::fputs(fmt::format("sigmaray: {}\n", text).c_str(), stderr);
}

}  // namespace sigmaray
