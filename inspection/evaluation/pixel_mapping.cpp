#include "inspection/evaluation/pixel_mapping.h"

#include "core/error.h"

namespace sigmaray {
namespace {

constexpr double kMaxDisagreement = 0.01;

}  // namespace

PixelMapping::PixelMapping(const Plan& plan, const std::optional<Calibration>& calibration)
    : scale_(plan.scale), in_pixels_(plan.unit == Unit::kPixel) {
  std::string source = "the plan";
  if (calibration && calibration->grid) {
    grid_ = &*calibration->grid;
    scale_ = ScalePlan{grid_->pixel_size_um};
    source =
        "a grid calibration of " + grid_->provenance.date.substr(0, 10) + ", with its distortion";
  } else if (calibration && calibration->edge && calibration->edge->scale) {
    scale_ = ScalePlan{calibration->edge->scale->pixel_size_um,
                       calibration->edge->scale->u_pixel_size_um};
    source = "the edge calibration";
  }
  if (grid_ == nullptr) left_out_.emplace_back("lens distortion (no grid calibration)");
  if (!scale_) {
    if (in_pixels_) return;
    throw SettingsError(
        "the plan's unit '{}' needs a scale: add [scale] with pixel_size_um, or give a "
        "grid calibration",
        name_of(plan.unit));
  }
  description_ = fmt::format("{:.7g} µm a pixel, from {}", scale_->pixel_size_um, source);
  if (in_pixels_) return;
  unit_per_pixel_ = scale_->pixel_size_um / micrometres_per(plan.unit);
  if (grid_ != nullptr ? !grid_->u_pitch_um : !scale_->u_pixel_size_um) {
    left_out_.emplace_back(grid_ != nullptr ? "the grid's certificate (no --u-pitch-um)"
                                            : "scale (the plan gives no u_pixel_size_um)");
  }
  if (plan.scale &&
      std::abs(plan.scale->pixel_size_um / scale_->pixel_size_um - 1) > kMaxDisagreement) {
    diagnostics_.add("scale-differs",
                     "the calibration's {:.5g} µm a pixel is used, not the plan's {:.5g}",
                     scale_->pixel_size_um, plan.scale->pixel_size_um);
  }
}

std::optional<double> PixelMapping::unit_per_um() const {
  if (!scale_) return std::nullopt;
  return unit_per_pixel_ / scale_->pixel_size_um;
}

Vec2 PixelMapping::to_unit(Vec2 point_px) const {
  if (grid_ == nullptr) return unit_per_pixel_ * point_px;
  return unit_per_pixel_ / grid_->pixel_size_um * grid_->to_um(point_px);
}

std::vector<MappingError> PixelMapping::errors(std::span<const Vec2> points_px) const {
  std::vector<MappingError> errors;
  if (!scale_) return errors;
  if (grid_ != nullptr) {
    errors = grid_->errors(points_px);
  } else if (scale_->u_pixel_size_um) {
    MappingError& error = errors.emplace_back(MappingError{ErrorSource::kScale});
    for (const Vec2 point_px : points_px)
      error.shifts_um.push_back(*scale_->u_pixel_size_um * point_px);
  }
  if (in_pixels_)
    std::erase_if(errors,
                  [](const MappingError& error) { return error.source == ErrorSource::kScale; });
  for (MappingError& error : errors) {
    for (Vec2& shift : error.shifts_um) shift = unit_per_pixel_ / scale_->pixel_size_um * shift;
  }
  return errors;
}

}  // namespace sigmaray
