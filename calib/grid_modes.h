// How the uncertainty of a grid calibration's terms moves points: the scale's error with all that
// goes with it, and the five further modes that move the image most.
//
// Assumes: normal errors of the terms, small enough to act to first order.
// Valid: where the grid was. The other modes are summed up as rest_px over that area alone.
// Source: our own; test suite Grid.
#pragma once

#include <bitset>
#include <vector>

#include "calib/grid_calibration.h"
#include "core/linear_algebra.h"

namespace sigmaray {

using TermSet = std::bitset<kGridTermCount>;

inline Eigen::VectorXd vector_of(const GridTerms& terms) {
  return Eigen::VectorXd::Map(terms.data(), kGridTermCount);
}

inline GridTerms terms_of(const Eigen::VectorXd& vector) {
  GridTerms terms{};
  std::copy_n(vector.data(), kGridTermCount, terms.begin());
  return terms;
}

// How mapped points move with each term: a row for x and one for y of each point.
Eigen::MatrixXd slopes_of(const GridMapping& mapping, const std::vector<Vec2>& points,
                          TermSet free);

// Factors the covariance, for GridCalibration::modes.
GridModes grid_modes(const GridCalibration& grid);

}  // namespace sigmaray
