// A durable record of results, with all that is needed to evaluate them again.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "inspection/inspector.h"

namespace sigmaray {

struct LogOptions {
  std::filesystem::path folder;
  bool images = false;
};

class ResultLog {
 public:
  // `warn` hears of a full disk and the like. Throws SettingsError for a folder it cannot use.
  ResultLog(const LogOptions& options, std::function<void(const std::string&)> warn);
  // Writes what is still queued.
  ~ResultLog();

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
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace sigmaray
