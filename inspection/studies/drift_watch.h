// Notices when the results of what is evidently one still scene leave their predicted scatter.
//
// Assumes: results of one plan, in order. A lone jump, or one in a size, is another part or a part
//   that was moved, and starts the watch anew.
// Valid: from kWatchedResults results of one scene on. Where each image may show another part, only
//   drift is told, and only while successive results agree as closely as predicted.
// Source: our own; test suite DriftWatch.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "inspection/result.h"

namespace sigmaray {

// Their scatter is then known to 20 %, so that chance doubles it less than once in a million.
constexpr std::size_t kWatchedResults = 40;

class DriftWatch {
 public:
  // `continuous`: it is a free-running camera's next frame, so that no part can come unseen.
  // Returns what this result has to say.
  Diagnostics add(const Result& result, bool continuous);

 private:
  struct Track {
    std::deque<double> values;    // the latest
    std::optional<double> start;  // the level of the scene's first results
    double usual_step = 0;        // lately, whatever the scene
  };

  bool is_new_scene(const Result& result);
  bool repeats_closely(const Result& result) const;

  std::vector<Track> tracks_;    // one a characteristic
  std::vector<Vec2> places_px_;  // of the last result's elements
};

}  // namespace sigmaray
