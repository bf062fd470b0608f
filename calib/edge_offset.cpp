#include "calib/edge_offset.h"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>

namespace sigmaray {
namespace {

constexpr double kMaxUnlike = 0.1;  // widths: about the u of an unknown bench

double even_change(const EdgeShape& then, const EdgeShape& now) {
  EdgeShape change;
  for (std::size_t i = 0; i < change.even.size(); ++i)
    change.even.at(i) = now.even.at(i) - then.even.at(i);
  return change.asymmetry();
}

// A wall's offset grows with its height and its asymmetry with the cube of that, so beyond an
// asymmetry of 0.01 a change of it counts for less.
double shape_change_u_px(const EdgeShape& then, const EdgeShape& now) {
  const double slope = now.slope - then.slope;
  const double change = even_change(then, now) - 2 * std::hypot(then.noise, now.noise) -
                        EdgeShape::kAsymmetryPerSlope * std::abs(slope) * now.width_px;
  const double flatter =
      std::cbrt(square(0.01 / std::max(0.01, std::min(then.asymmetry(), now.asymmetry()))));
  return std::hypot(
      flatter * UnknownBench{}.per_asymmetry * std::max(0.0, change) * now.width_px / kBoundPerU,
      slope_shift_px(slope, now.width_px));
}

}  // namespace

double calibrated_offset_u_px(const EdgeCalibration& calibration,
                              const EdgeConditions& conditions) {
  // Of an ideal bench's and of clipping's u, what differs between target and part unseen. An
  // exposure that differs by 10 % moves a clipped edge by this share.
  constexpr double kLastingShare = 0.2;
  // More overexposure shows as a sharper edge, and moves it by up to 3 times the blur lost.
  constexpr double kShiftPerBlurLost = 3 / kBoundPerU;
  const EdgeConditions& then = calibration.conditions;
  const auto change = [&](double (*part)(const EdgeConditions&)) {
    return square(part(conditions) - part(then));
  };
  // The offset may grow in proportion to the blur.
  const double growth = conditions.pixel_blur_px() / then.pixel_blur_px() - 1;
  double variance =
      square(calibration.u_px) + square(calibration.offset_px * growth) +
      square(kLastingShare * std::hypot(ideal_bench_u_px(conditions), clipping_u_px(conditions))) +
      square(kShiftPerBlurLost * (conditions.blur_px - then.blur_px) *
             cut_off(std::min(conditions.white_clipped, then.white_clipped))) +
      change(ideal_bench_u_px) + change(clipping_u_px) + change(second_step_u_px);
  if (conditions.wall_px && then.wall_px) variance += change(wall_u_px);
  if (conditions.shape && then.shape)
    variance += square(shape_change_u_px(*then.shape, *conditions.shape));
  return std::sqrt(variance);
}

std::string unlike_target(const EdgeConditions& target, const EdgeConditions& part) {
  constexpr double kMaxWidthRatio = 2;
  constexpr double kMaxOddChange = 0.05;  // defocus alone changes it by up to 0.045
  if (target.blur_px == 0) return {};     // a trial offset, which has no target
  if (std::abs(cut_off(part.white_clipped) - cut_off(target.white_clipped)) > 0.5)
    return part.white_clipped > target.white_clipped ? "it is clipped" : "it is not clipped";
  if (!target.shape || !part.shape) return {};
  const EdgeShape& then = *target.shape;
  const EdgeShape& now = *part.shape;
  if (const double ratio = now.width_px / then.width_px;
      std::max(ratio, 1 / ratio) > kMaxWidthRatio)
    return fmt::format("it is {:.1f} times as wide", ratio);
  if (shape_change_u_px(then, now) > kMaxUnlike * now.width_px)
    return fmt::format("it is bent otherwise, by {:.1f} % of its contrast",
                       100 * even_change(then, now));
  if (std::abs(now.odd[0] - then.odd[0]) > kMaxOddChange + 3 * std::hypot(now.noise, then.noise))
    return now.odd[0] > then.odd[0] ? "its shoulders are sharper" : "its shoulders are softer";
  return {};
}

}  // namespace sigmaray
