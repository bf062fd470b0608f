#include "cli/framework/console.h"

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

#include "core/error.h"

namespace sigmaray {

void show_status(std::string_view text) {
  static std::atomic<bool> visible = false;
  if (visible.exchange(!text.empty()) || !text.empty()) {
    std::fputs(fmt::format("\r{}\x1b[K", text).c_str(), stderr);
  }
}

void print_output(std::string_view text) {
  show_status("");
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw DataError("standard output cannot be written: {}",
                    std::generic_category().message(errno));
  }
}

void print_message(std::string_view text) {
  show_status("");
  std::fputs(fmt::format("sigmaray: {}\n", text).c_str(), stderr);
}

void print_diagnostics(const Diagnostics& diagnostics, std::string_view about) {
  for (const Diagnostic& each : diagnostics)
    print_message(
        fmt::format("{}: {}", about.empty() ? name_of(each.severity) : about, each.line()));
}

}  // namespace sigmaray
