// Sums up the warnings of a series of frames.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "inspection/result.h"

namespace sigmaray {

class WarningTally {
 public:
  void add(const std::string& warning) { ++frames_by_warning_[warning]; }
  void add(const Result& result);  // its warnings and its failed characteristics

  // The ten commonest first, each with its count out of `frames`.
  std::vector<std::string> lines(std::size_t frames) const;

 private:
  std::map<std::string, int> frames_by_warning_;
};

}  // namespace sigmaray
