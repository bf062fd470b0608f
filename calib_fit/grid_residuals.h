// What a mapping leaves of the dots' errors, and how much of that neighbours share.
#pragma once

#include <map>
#include <vector>

#include "calib_fit/dot_lattice.h"

namespace sigmaray {

using ResidualField = std::map<GridIndex, Vec2>;  // of one image, in pixels

// Variances are along one axis.
struct ResidualStructure {
  double variance = 0;
  double shared_variance = 0;  // with the next dot
  double length_pitches = 1;   // of a Gaussian correlation that halves where theirs does
  double systematic_px = 0;    // a cautious standard deviation of the smooth part

  // That of independent errors which would disturb a fit as much.
  double effective_variance() const;
};

// `unknowns` were fitted to these residuals.
ResidualStructure structure_of(const std::vector<ResidualField>& fields, std::size_t unknowns);

// For each image, the dots that disagree with their neighbours. An error that a whole region shares
// is the mapping's, and stays.
std::vector<std::vector<GridIndex>> stray_dots(const std::vector<ResidualField>& fields);

}  // namespace sigmaray
