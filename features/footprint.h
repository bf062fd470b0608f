// Which pixels' noise moves an edge, and by how much. Edges whose footprints overlap are
// correlated.
//
// Assumes: an edge is linear in its pixels, and correlated noise is white noise smoothed along x
//   and y. A negative correlation between pixels counts as 0, and one above 0.95 as 0.95.
// Valid: up to a million overlaps and 100 more an edge; beyond, DataError is thrown. An edge that
//   correlates with its leader by 0.98 or more counts as a copy.
// Source: our own; test suites Footprint and SharedNoise.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "edge/ray_edge.h"

namespace sigmaray {

class Footprint {
 public:
  Footprint() = default;
  // The correlations are those between the noise of neighbouring pixels.
  Footprint(const RayEdge& edge, double correlation_x, double correlation_y);

  // The edge's scatter over what independent samples would give. It differs from 1 where the rows
  // of a band share pixels, or where the pixels' noise is correlated.
  double scatter_factor() const { return scatter_factor_; }

  // Between the two edges' movements along their rays.
  double correlation(const Footprint& other) const;

  int left() const { return left_; }
  int right() const { return right_; }

 private:
  struct Pixel {
    std::int64_t place;  // rises row by row
    double weight;
  };

  int left_ = 0;  // the bounding box
  int right_ = 0;
  int top_ = 0;
  int bottom_ = 0;
  double scatter_factor_ = 1;
  std::vector<Pixel> pixels_;  // in order of place; the squared weights sum to 1
};

struct Overlap {
  int first = 0;
  int second = 0;  // above `first`
  double correlation = 0;
};

// The correlations among edges, in a size that grows only with their number.
struct SharedNoise {
  // For each edge, the earlier one that it all but repeats, or itself. It counts as a copy of that.
  std::vector<int> leader;
  std::vector<Overlap> overlaps;  // between leaders
};

SharedNoise find_shared_noise(std::span<const Footprint> footprints);

}  // namespace sigmaray
