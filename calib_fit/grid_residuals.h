// What a mapping leaves of the dots' errors, in pixels, and how much of that neighbours share.
//
// Assumes: independent noise plus a smooth field with a Gaussian correlation, alike in x and y.
// Valid: for patterns longer than a pitch; finer ones count as noise. No dot is taken to be located
//   better than 0.001 px.
// Source: our own; test suite Grid.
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
