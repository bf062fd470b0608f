// Short runs of pixels across the contours' edges, along rows or columns, so that no value is
// interpolated.
//
// Assumes: the hints' rough blur; a run reaches 3.5 times as far and 4 px more, or half way to the
//   next contour.
// Valid: for a sample of up to 100 rays, with five neighbouring runs each.
// Source: our own; test suite Clipping.
#pragma once

#include <span>
#include <vector>

#include "inspection/contour/choose_contour.h"

namespace sigmaray {

// Stored values, from dark to bright. The three at each end are its plateaus.
using EdgeRun = std::span<const int>;
constexpr std::size_t kPlateauPixels = 3;

// The runs point into its values, so it is never copied.
class EdgeRuns {
 public:
  EdgeRuns(const ImageView& image, std::span<const Contour> contours);
  EdgeRuns(const EdgeRuns&) = delete;
  EdgeRuns& operator=(const EdgeRuns&) = delete;

  const std::vector<EdgeRun>& all() const { return runs_; }

  // Negates the values and turns each run round, so that the dark side stands for the bright one.
  void mirror();

 private:
  void read(const ImageView& image, const EdgeHint& hint, std::vector<std::size_t>& sizes);

  std::vector<int> values_;
  std::vector<EdgeRun> runs_;
};

double plateau_level(EdgeRun plateau);

}  // namespace sigmaray
