// What row noise does to the points: each row's offset moves all those that read the row.
//
// Assumes: an edge is linear in its pixels, and their noise includes the rows'.
// Valid: where the row noise is the image's; a clipped pixel has none.
// Source: our own, on features/row_noise.h; test suite NoiseFrameScatter.
#pragma once

#include <span>
#include <vector>

#include "inspection/extraction/point_features.h"

namespace sigmaray {

struct RowShift {
  std::size_t used = 0;  // among the used points
  double shift_px = 0;   // along the ray, for one standard deviation of the row
};

struct RowErrors {
  std::vector<std::vector<RowShift>> rows;  // those that move a point; independent of each other
  std::vector<double> own_shares;  // of each point's grey-noise term that its pixels have alone
};

RowErrors row_errors(double sd_grey, std::span<const ElementPoints> elements,
                     const PointFeatures& points);

}  // namespace sigmaray
