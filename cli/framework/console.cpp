#include "cli/framework/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

#include "core/error.h"

namespace sigmaray {
namespace {

// A line on standard error that stays until the next output replaces it. Empty text removes it.
void show_status(std::string_view text) {
  static std::atomic<bool> visible = false;
  if (visible.exchange(!text.empty()) || !text.empty()) {
    std::fputs(fmt::format("\r{}\x1b[K", text).c_str(), stderr);
  }
}

}  // namespace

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

Progress::Progress(std::size_t total)
    : total_(total), enabled_(total > 1 && isatty(STDERR_FILENO) == 1) {}

void Progress::show(std::size_t done) const {
  if (!enabled_) return;
  constexpr std::size_t kWidth = 30;
  const std::string filled(kWidth * std::min(done, total_) / total_, '#');
  show_status(fmt::format("[{:.<{}}] {}/{}", filled, kWidth, done, total_));
}

Progress::~Progress() { show_status(""); }

}  // namespace sigmaray
