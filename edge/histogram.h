// The threshold of the dynamic-threshold criterion: midway between the two plateaus' levels in a
// ray's histogram.
//
// Assumes: one dark and one bright plateau, on the 0..255 scale.
// Valid: from two samples on. Where no class repeats on a plateau, as on short, noisy or sloping
//   flanks, the second-most-extreme sample stands in for the outer level. Nothing is refused here.
// Source: Weißensee 2011, A1, with that fallback of our own; test suite Histogram.
#pragma once

#include <span>

namespace sigmaray {

// One half of the histogram, which has 256 classes at any bit depth.
struct HistogramHalf {
  double outer_level = 0;  // GW_u or GW_o: the outermost class that occurs twice
  double mode = 0;
  double mode_count = 0;
  double mean_count = 0;  // of the mode and the outer level
  double centroid = 0;    // SP_u or SP_o
};

struct HistogramLevels {
  HistogramHalf dark;
  HistogramHalf bright;

  double threshold() const { return (dark.centroid + bright.centroid) / 2; }
};

HistogramLevels analyse_histogram(std::span<const double> grey);

}  // namespace sigmaray
