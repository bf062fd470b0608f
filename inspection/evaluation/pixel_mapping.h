// From pixels to the plan's unit: by a grid calibration, else by a scale fitted with the edge
// offset, else by the plan's own. In a plan in pixels, a grid still corrects the distortion.
//
// Assumes: without a grid, the plan's distortion or else none, as left_out() then says, and square
//   pixels unless the file states their width and height and the plan's scale is one of the two.
// Valid: where covers() is true. A plan's scale more than 1 % off the calibration's gives a
//   warning, and more than 15 % a doubt.
// Source: our own; test suites CalibrateGrid and Inspector.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "calib/calibration.h"
#include "core/diagnostics.h"
#include "core/frame.h"
#include "inspection/evaluation/lens_limit.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

class PixelMapping {
 public:
  // Refers to `calibration`. Throws SettingsError where the plan's unit needs a scale that is
  // missing. Without an image's size, the plan's elements are taken to lie about its centre.
  PixelMapping(const Plan& plan, const std::optional<Calibration>& calibration,
               const std::optional<PixelShape>& shape = {}, Vec2 image_size_px = {});

  Vec2 to_unit(Vec2 point_px) const;
  // To first order, and without the distortion.
  Vec2 shift_to_unit(Vec2 shift_px) const {
    return unit_per_pixel_ * Vec2{stretch_.x * shift_px.x, stretch_.y * shift_px.y};
  }
  double unit_per_pixel() const { return unit_per_pixel_; }
  std::optional<double> unit_per_um() const;
  bool covers(Vec2 point_px) const { return grid_ == nullptr || grid_->covers(point_px); }

  // The shifts are in the plan's unit.
  std::vector<MappingError> errors(std::span<const Vec2> points_px) const;

  std::string description() const { return description_; }
  const std::vector<std::string>& left_out() const { return left_out_; }
  const Diagnostics& diagnostics() const { return diagnostics_; }

 private:
  void choose_scale(const Plan& plan, const std::optional<Calibration>& calibration);
  void compare_scales(double planned_um);
  bool take_shape(const PixelShape& shape, double planned_um);
  bool grid_has(const PixelShape& shape) const;

  const GridCalibration* grid_ = nullptr;
  std::optional<ScalePlan> scale_;
  std::optional<LensLimit> lens_;  // only without a grid
  bool in_pixels_;
  double unit_per_pixel_ = 1;
  Vec2 stretch_{1, 1};  // of each axis, for pixels that are not square
  std::string description_;
  std::vector<std::string> left_out_;
  Diagnostics diagnostics_;
};

}  // namespace sigmaray
