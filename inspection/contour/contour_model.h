// An element's ideal shape, told as the offset in pixels at which each of its rays meets it.
//
// Assumes: rays that start on the nominal shape, at a right angle.
// Valid: for a circle that holds the nominal centre, or a line within 45° of the nominal one; there
//   is no model of any other. Its algebraic fit serves to group edges, not to measure.
// Source: our own; test suite Contour.
#pragma once

#include <optional>
#include <span>

#include "core/linear_algebra.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

struct Crossing {
  const Ray* ray = nullptr;
  double offset_px = 0;
};

class ContourModel {
 public:
  // The nominal shape. `element` must outlive it.
  explicit ContourModel(const ElementPlan& element);

  double offset_px(const Ray& ray) const;

  // Concentric with this one, or parallel to it.
  std::optional<ContourModel> through(Crossing crossing) const;
  // By algebraic least squares. Empty where the crossings give no such shape.
  std::optional<ContourModel> fitted(std::span<const Crossing> crossings) const;

 private:
  bool circle() const { return element_->kind == ShapeKind::kCircle; }
  // Each crossing gives one equation: dot(terms, parameters) = value.
  Vector<3> terms(Crossing crossing) const;
  double value(Crossing crossing) const;
  std::optional<ContourModel> with(const Vector<3>& parameters) const;

  const ElementPlan* element_;
  Vector<3> parameters_{};
};

}  // namespace sigmaray
