// A least-squares fit repeated on slightly moved points, by one Gauss-Newton step. A short arc's
// radius and centre are far from linear in its points, so below about 145° the step is taken in the
// curvature, which is linear, and they follow from it exactly.
//
// Assumes: a converged fit, with residuals that are small against the radius or length.
// Valid: for shifts that are small against extent(); propagate() allows a median u of 5 % of it.
// Source: our own; the test suite Propagation compares closed forms and the full fit.
#pragma once

#include <span>
#include <vector>

#include "core/linear_algebra.h"
#include "geometry/shape.h"

namespace sigmaray {

// The centre's or centroid's x and y, then a circle's radius or a line's angle in radians.
using ShapeChange = Vector<3>;

class LinearisedFit {
 public:
  LinearisedFit(const Shape& fit, std::span<const Vec2> points,
                std::span<const double> weights = {});

  // What moving one point does to the fit.
  ShapeChange change(std::size_t point, Vec2 shift) const;

  // How far the contour moves at a point, along normal(), with each part of a change.
  const ShapeChange& slope(std::size_t point) const { return slopes_[point]; }
  Vec2 normal(std::size_t point) const { return {slopes_[point][0], slopes_[point][1]}; }

  Shape changed(const ShapeChange& change) const;

  // The points' root-mean-square distance from their centroid.
  double extent() const { return extent_; }

 private:
  ShapeChange centred_slope(std::size_t point) const;

  Shape fit_;
  std::vector<ShapeChange> slopes_;
  std::vector<double> weights_;  // empty where all are 1
  double total_weight_ = 0;
  Vec2 mean_normal_;
  double mean_along_ = 0;  // lines: from the centre to the weighted centroid
  Matrix<3> inverse_{};    // circles: of the normal equations in the centred slopes
  Vec2 arc_normal_;        // short arcs: at their middle
  double extent_ = 0;
};

}  // namespace sigmaray
