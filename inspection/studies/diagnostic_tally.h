// Sums up the warnings of a series of frames. Those that differ only in their numbers count as one.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "inspection/result.h"

namespace sigmaray {

class DiagnosticTally {
 public:
  void add(const std::string& warning);
  void add(const Result& result);  // its warnings and its failed characteristics

  // The ten commonest first, each in its commonest wording and with its count out of `frames`.
  std::vector<std::string> lines(std::size_t frames) const;

 private:
  struct Group {
    int frames = 0;
    std::map<std::string, int> wordings;
  };

  std::map<std::string, Group> groups_;  // by the text without its numbers
};

}  // namespace sigmaray
