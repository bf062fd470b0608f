// Evaluates a result log again.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>

#include "core/thread_pool.h"
#include "inspection/result.h"

namespace sigmaray {

struct Replayed {
  std::size_t entry = 0;   // its line in the log, from 1
  std::string time;        // when it was logged
  Result result;           // with `error` if the entry or one of its files is damaged
  std::string difference;  // the first one from the logged result

  bool other_draws =
      false;  // it was logged with other trials, so U need agree only within their noise

  bool is_same() const { return result.error.empty() && difference.empty(); }
};

struct ReplaySummary {
  std::size_t same = 0;
  std::size_t different = 0;
  std::size_t failed = 0;
  std::size_t without_images = 0;
  bool torn = false;  // the last entry was cut short, and is passed over
};

// `log` is the folder, or a file of entries in it. Reports each entry that has images, in order,
// and changes nothing. Throws SettingsError if there is no log of a known format.
ReplaySummary replay_log(const std::filesystem::path& log, ThreadPool& pool,
                         const std::function<void(const Replayed&)>& report);

}  // namespace sigmaray
