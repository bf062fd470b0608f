// A durable record of results, with all that is needed to evaluate them again.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "inspection/inspector.h"
#include "service/log/log_folder.h"

namespace sigmaray {

struct LogOptions {
  std::filesystem::path folder;
  bool images = false;
};

// At its end, it writes what is still queued.
class ResultLog {
 public:
  // `warn` hears of a full disk and the like. Throws SettingsError for a folder it cannot use.
  ResultLog(const LogOptions& options, std::function<void(const std::string&)> warn);

  // Queues a result for a thread of the log's own; may be called from any thread. With `wait` it
  // returns once the entry is on disk. Without, it never waits: the queue is bounded, and what does
  // not fit loses its images first and is counted.
  void add(std::shared_ptr<const Inspector> inspector, std::vector<InputImage> inputs,
           std::string result_json, bool wait);

  struct Counters {
    std::uint64_t written = 0;
    std::uint64_t without_images = 0;
    std::uint64_t lost = 0;
  };
  Counters counters() const;

 private:
  struct Entry {
    std::shared_ptr<const Inspector> inspector;
    std::vector<InputImage> inputs;
    std::string result_json;
    std::chrono::system_clock::time_point time;
    std::size_t image_bytes = 0;  // 0 without images
  };

  void run(const std::stop_token& stop);
  Counters write(const std::vector<Entry>& batch);
  std::vector<std::string> store_images(const Entry& entry, std::string& trouble);
  void tell(const std::string& trouble, bool of_results);

  bool images_;
  std::function<void(const std::string&)> warn_;
  LogFolder folder_;
  std::chrono::steady_clock::time_point results_quiet_until_;
  std::chrono::steady_clock::time_point images_quiet_until_;

  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<Entry> queue_;
  std::size_t held_bytes_ = 0;
  std::uint64_t queued_ = 0;
  std::uint64_t finished_ = 0;
  Counters counters_;
  std::jthread thread_;  // last, so that it stops before the rest goes
};

}  // namespace sigmaray
