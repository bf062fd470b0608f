#include "cli/framework/progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <string>

#include "cli/framework/console.h"

namespace sigmaray {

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
