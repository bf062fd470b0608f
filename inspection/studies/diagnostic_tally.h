// Sums up the diagnostics of a series of frames. Those of one code and subject count as one.
#pragma once

#include <map>
#include <string>

#include "inspection/result.h"

namespace sigmaray {

class DiagnosticTally {
 public:
  // Each call is for one frame.
  void add(const Diagnostics& diagnostics);
  void add_frame(const Result& result);  // its diagnostics and its failed characteristics

  // The doubts, then the commonest of the rest up to ten, each in its commonest wording and with
  // its count out of `frames`.
  Diagnostics summary(std::size_t frames) const;

 private:
  struct Group {
    Diagnostic first;
    int frames = 0;
    std::map<std::string, int> wordings;
  };

  std::map<std::pair<std::string_view, std::string>, Group> groups_;  // by code and subject
};

}  // namespace sigmaray
