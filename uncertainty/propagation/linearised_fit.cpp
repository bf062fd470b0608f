#include "uncertainty/propagation/linearised_fit.h"

#include <algorithm>

#include "geometry/fit.h"

namespace sigmaray {
namespace {

constexpr double kShortArcMeanNormal = 0.75;  // arcs below about 145°
constexpr double kMinCurvatureShare = 0.01;

}  // namespace

LinearisedFit::LinearisedFit(const Shape& fit, std::span<const Vec2> points,
                             std::span<const double> weights)
    : fit_(fit), weights_(weights.begin(), weights.end()) {
  for (std::size_t i = 0; i < points.size(); ++i) total_weight_ += weight_at(weights, i);
  if (fit.kind == ShapeKind::kPoint) {
    slopes_.resize(points.size());
    return;
  }
  const auto count = static_cast<double>(points.size());
  Vec2 centroid;
  for (const Vec2 point : points) centroid += (point - fit.centre) / count;

  for (const Vec2 point : points) {
    const Vec2 normal = fit.normal_at(point);
    const double third = fit.kind == ShapeKind::kLine ? dot(fit.direction, point - fit.centre) : 1;
    slopes_.emplace_back(normal.x, normal.y, third);
    if (fit.kind == ShapeKind::kLine)
      mean_along_ += weight_at(weights, slopes_.size() - 1) * third / total_weight_;
    mean_normal_ += weight_at(weights, slopes_.size() - 1) * normal / total_weight_;
    extent_ += square(norm(point - fit.centre - centroid)) / count;
  }
  extent_ = std::sqrt(extent_);
  Matrix<3> equations{};
  for (std::size_t i = 0; i < points.size(); ++i)
    equations.noalias() += weight_at(weights, i) * centred_slope(i) * centred_slope(i).transpose();
  if (fit.kind == ShapeKind::kLine) {
    inverse_(2, 2) = 1 / equations(2, 2);
    return;
  }
  for (int a = 0; a < 3; ++a)
    inverse_.col(a) =
        solve(equations, ShapeChange(ShapeChange::Unit(a))).value_or(ShapeChange::Constant(NAN));
  if (norm(mean_normal_) > kShortArcMeanNormal) arc_normal_ = normalized(mean_normal_);
}

// On a short arc the normals are nearly equal, and their own equations singular to rounding.
ShapeChange LinearisedFit::centred_slope(std::size_t point) const {
  return slopes_[point] - ShapeChange{mean_normal_.x, mean_normal_.y, mean_along_};
}

ShapeChange LinearisedFit::change(std::size_t point, Vec2 shift) const {
  const double across = weight_at(weights_, point) * dot(normal(point), shift);
  if (fit_.kind == ShapeKind::kCircle) {
    ShapeChange change = across * (inverse_ * centred_slope(point));
    change[2] -= dot(mean_normal_, {change[0], change[1]});
    return change;
  }
  const double turn = across * centred_slope(point)[2] * inverse_(2, 2);
  const Vec2 along = shift - dot(normal(point), shift) * normal(point);
  const Vec2 moved = along / static_cast<double>(slopes_.size()) +
                     (across / total_weight_ - turn * mean_along_) * normal(point);
  return {moved.x, moved.y, turn};
}

Shape LinearisedFit::changed(const ShapeChange& change) const {
  Shape shape = fit_;
  const Vec2 shift{change[0], change[1]};
  shape.centre += shift;
  if (shape.kind == ShapeKind::kLine) {
    shape.direction = normalized(shape.direction + change[2] * perpendicular(shape.direction));
  } else if (arc_normal_ == Vec2{}) {
    shape.radius += change[2];
  } else {
    // The floor keeps a trial's arc from passing through the straight line.
    const double growth = 1 / std::max(kMinCurvatureShare, 1 - change[2] / fit_.radius);
    const Vec2 tangent = perpendicular(arc_normal_);
    shape.radius *= growth;
    shape.centre += (fit_.radius + change[2] - shape.radius) * arc_normal_ +
                    (growth - 1) * dot(shift, tangent) * tangent;
  }
  return shape;
}

}  // namespace sigmaray
