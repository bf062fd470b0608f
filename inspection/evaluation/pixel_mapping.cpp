#include "inspection/evaluation/pixel_mapping.h"

#include "core/error.h"

namespace sigmaray {
namespace {

constexpr double kMaxDisagreement = 0.01;
// A plan's scale may be a tenth off, as `calibrate edge --fit-scale` allows.
constexpr double kMaxScaleRatio = 1.15;

Vec2 field_of(const Plan& plan, const std::optional<Calibration>& calibration, Vec2 size_px) {
  if (size_px.x > 0) return size_px;
  if (calibration) return {1.0 * calibration->image_width, 1.0 * calibration->image_height};
  return field_about(plan.elements);
}

}  // namespace

PixelMapping::PixelMapping(const Plan& plan, const std::optional<Calibration>& calibration,
                           const std::optional<PixelShape>& shape, Vec2 image_size_px)
    : scale_(plan.scale), in_pixels_(plan.unit == Unit::kPixel) {
  choose_scale(plan, calibration);
  if (grid_ == nullptr && plan.optics.distortion)
    lens_ = {*plan.optics.distortion, field_of(plan, calibration, image_size_px), !in_pixels_};
  if (!in_pixels_ && plan.scale) compare_scales(plan.scale->pixel_size_um);
  if (!shape || (grid_ != nullptr && grid_has(*shape))) return;
  if (grid_ == nullptr && !in_pixels_ && plan.scale &&
      take_shape(*shape, plan.scale->pixel_size_um))
    return;
  diagnostics_.add("pixels-not-square",
                   "the file says that a pixel is {:.5g} times as high as wide, which {}; run "
                   "`calibrate grid` on such files, or accept this code if the file is wrong",
                   shape->aspect,
                   grid_ != nullptr ? "the grid calibration did not find" : "is not corrected");
}

void PixelMapping::choose_scale(const Plan& plan, const std::optional<Calibration>& calibration) {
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
  if (grid_ == nullptr && !plan.optics.distortion)
    left_out_.emplace_back("lens distortion (no grid calibration)");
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
}

void PixelMapping::compare_scales(double planned_um) {
  const double ratio = planned_um / scale_->pixel_size_um;
  if (std::abs(ratio - 1) <= kMaxDisagreement) return;
  diagnostics_.add("scale-differs",
                   "the calibration's {:.5g} µm a pixel is used, not the plan's {:.5g}",
                   scale_->pixel_size_um, planned_um);
  if (const double factor = std::max(ratio, 1 / ratio); factor > kMaxScaleRatio) {
    diagnostics_.add(
        "scale-conflict",
        "the scales of the plan and the calibration differ by a factor of {:.3g}; give "
        "the calibration of this lens and zoom, or correct or remove the plan's [scale]",
        factor);
  }
}

// The file is believed where the plan confirms one of its two sizes, which also tells the axis
// that the scale is meant for.
bool PixelMapping::take_shape(const PixelShape& shape, double planned_um) {
  if (!shape.width_um) return false;
  const double leeway = std::min(kMaxDisagreement, std::abs(shape.aspect - 1)) / 4;
  const auto planned = [&](double size_um) { return std::abs(size_um / planned_um - 1) <= leeway; };
  if (planned(*shape.width_um)) {
    stretch_.y = shape.aspect;
  } else if (planned(*shape.width_um * shape.aspect)) {
    stretch_.x = 1 / shape.aspect;
  } else {
    return false;
  }
  diagnostics_.add("pixel-aspect-applied",
                   "pixels are taken as {:.6g} x {:.6g} µm, in the ratio that the file states",
                   stretch_.x * scale_->pixel_size_um, stretch_.y * scale_->pixel_size_um);
  return true;
}

// A grid that was itself taken from such files outranks what they state.
bool PixelMapping::grid_has(const PixelShape& shape) const {
  const double stated = std::log(shape.aspect);
  const double missed = std::abs(grid_->terms[kAspectTerm] - stated);
  return missed <= std::max(kMaxDisagreement / 4, std::abs(stated) / 2) ||
         grid_->provenance.camera_settings().contains(kPixelAspectInput);
}

std::optional<double> PixelMapping::unit_per_um() const {
  if (!scale_) return std::nullopt;
  return unit_per_pixel_ / scale_->pixel_size_um;
}

Vec2 PixelMapping::to_unit(Vec2 point_px) const {
  if (grid_ == nullptr) return shift_to_unit(point_px);
  return unit_per_pixel_ / grid_->pixel_size_um * grid_->to_um(point_px);
}

std::vector<MappingError> PixelMapping::errors(std::span<const Vec2> points_px) const {
  std::vector<MappingError> errors;
  if (grid_ != nullptr) {
    errors = grid_->errors(points_px);
  } else if (scale_ && scale_->u_pixel_size_um) {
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
  if (!lens_) return errors;
  for (std::vector<Vec2>& shifts : lens_->shifts_px(points_px)) {
    for (Vec2& shift : shifts) shift = shift_to_unit(shift);
    errors.push_back({ErrorSource::kDistortion, std::move(shifts)});
  }
  return errors;
}

}  // namespace sigmaray
