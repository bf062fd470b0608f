// Polls a folder at a small share of the time, however many files it holds.
#pragma once

#include <chrono>
#include <deque>
#include <filesystem>
#include <functional>
#include <string>
#include <unordered_set>

#include "service/watch/watched_file.h"

namespace sigmaray {

class FolderScan {
 public:
  using Visit = std::function<void(const std::string& name, const FileStamp& stamp)>;

  explicit FolderScan(std::filesystem::path folder) : folder_(std::move(folder)) {}

  // Visits the new and the favoured images and, as often as is cheap, all of them. Returns whether
  // it visited all. Throws DataError if the folder cannot be read.
  bool poll(const Visit& visit);

  // For a file that is likely to be overwritten. The last few are visited at every poll.
  void favour(const std::string& name);

  const std::unordered_set<std::string>& names() const { return names_; }

 private:
  using Clock = std::chrono::steady_clock;

  void list(bool all, const Visit& visit);

  std::filesystem::path folder_;
  std::unordered_set<std::string> names_;
  std::deque<std::string> favoured_;
  FileStamp listed_;  // the folder's, when it was last listed
  Clock::time_point next_listing_;
  Clock::time_point next_sweep_;
};

}  // namespace sigmaray
