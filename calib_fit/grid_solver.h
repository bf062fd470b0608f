// Least squares for the mapping's terms: it minimises the squared distances, in pixels, of the
// mapped dots from a perfect grid. Each image has its own shift and turn.
//
// Assumes: dots of equal weight. Wide priors about 0 hold the terms that they leave open.
// Valid: from a start near the solution. After 30 steps, or one that gains nothing, it returns what
//   it has; the caller must judge the residuals.
// Source: Gauss-Newton with halved steps; test suite Grid.
#pragma once

#include <vector>

#include "calib/grid_modes.h"
#include "calib_fit/grid_detection.h"
#include "calib_fit/grid_residuals.h"

namespace sigmaray {

struct GridSolution {
  TermSet free;
  GridTerms terms{};    // the scale's stays 0
  double pitch_px = 0;  // at the image's centre
  double squares = 0;   // of the residuals
};

// Scale and pose alone.
GridSolution solve_similarity(const std::vector<GridView>& views);

GridSolution solve_terms(const std::vector<GridView>& views, GridSolution start, TermSet free);

// Mapped dots less those of a perfect grid.
std::vector<ResidualField> residuals_of(const std::vector<GridView>& views,
                                        const GridSolution& solution);

// The covariance of a fit that frees `wider`, about this solution rather than its own: terms that
// were left out for want of evidence are not known to be 0. `variance` is of a dot along one axis.
std::array<GridTerms, kGridTermCount> covariance_of(const std::vector<GridView>& views,
                                                    const GridSolution& solution, TermSet wider,
                                                    double variance);

}  // namespace sigmaray
