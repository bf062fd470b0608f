// The threshold of the dynamic-threshold criterion, from a ray's histogram (Weißensee 2011, A1).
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

// Where no class repeats on one of the plateaus, as on short, noisy or sloping flanks, the
// second-most-extreme sample stands in for the outer level. Needs two samples.
HistogramLevels analyse_histogram(std::span<const double> grey);

}  // namespace sigmaray
