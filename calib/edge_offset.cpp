#include "calib/edge_offset.h"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>

#include "core/image.h"

namespace sigmaray {
namespace {

// What the part's profile has more than the target's.
EdgeShape change_of(const EdgeShape& then, const EdgeShape& now) {
  EdgeShape change{.width_px = now.width_px,
                   .noise = std::hypot(then.noise, now.noise),
                   .slope = now.slope - then.slope};
  for (std::size_t i = 0; i < change.even.size(); ++i)
    change.even.at(i) = now.even.at(i) - then.even.at(i);
  return change;
}

// A wall's offset grows with its height and its asymmetry with the cube of that, so beyond an
// asymmetry of 0.01 a change of it counts for less.
double bend_change_u_px(const EdgeShape& then, const EdgeShape& now) {
  const double least = std::max(0.01, std::min(then.asymmetry(), now.asymmetry()));
  return std::cbrt(square(0.01 / least)) *
         asymmetry_u_px(change_of(then, now).sure_asymmetry(), now.width_px);
}

// An offset toward the dark side may come from a gamma, and then changes with the dark grey.
double level_change_u_px(double offset_px, const EdgeShape& then, const EdgeShape& now) {
  const auto shift_px = [&](const EdgeShape& shape) {
    return transfer_offset_px({kHighestGamma}, kWhite * shape.dark_share, kWhite, then.width_px);
  };
  if (offset_px >= 0 || !(shift_px(then) < 0)) return 0;
  return std::min(1.0, offset_px / shift_px(then)) * (shift_px(now) - shift_px(then));
}

}  // namespace

double calibrated_offset_u_px(const EdgeCalibration& calibration,
                              const EdgeConditions& conditions) {
  // Both are derived. The first is what a tenth more light does to a clipped edge, as a share of
  // its offset; so much differs between target and part unseen. More overexposure also shows as a
  // sharper edge, and moves it by the second times the blur lost.
  constexpr double kLastingShare = 0.15;
  constexpr double kShiftPerBlurLost = 3.2;
  const EdgeConditions& then = calibration.conditions;
  const auto change = [&](double (*part)(const EdgeConditions&)) {
    return square(part(conditions) - part(then));
  };
  // The offset may grow in proportion to the blur.
  const double growth = conditions.pixel_blur_px() / then.pixel_blur_px() - 1;
  double variance =
      square(calibration.u_px) + square(calibration.offset_px * growth) +
      square(kLastingShare * std::hypot(ideal_bench_u_px(conditions), clipping_u_px(conditions))) +
      square(kAtEitherLimit * kShiftPerBlurLost * (conditions.blur_px - then.blur_px) *
             cut_off(std::min(conditions.white_clipped, then.white_clipped))) +
      change(ideal_bench_u_px) + change(clipping_u_px) + change(second_step_u_px);
  // A target whose wall was not declared is taken as thin.
  if (conditions.wall_px) variance += change(wall_u_px);
  if (conditions.shape && then.shape) {
    const EdgeShape& now = *conditions.shape;
    variance += square(bend_change_u_px(*then.shape, now)) +
                square(slope_shift_px(now.slope - then.shape->slope, now.width_px)) +
                square(level_change_u_px(calibration.offset_px, *then.shape, now));
  }
  return std::sqrt(variance);
}

std::string unlike_target(const EdgeConditions& target, const EdgeConditions& part) {
  constexpr double kMaxWidthRatio = 2;
  constexpr double kMaxOddChange = 0.05;  // defocus alone changes it by up to 0.045
  constexpr double kMaxNoiseRiseRatio =
      2.2;                             // a gamma of 2.2 gives about 3, and half the light 1.4
  if (target.blur_px == 0) return {};  // a trial offset, which has no target
  if (std::abs(cut_off(part.white_clipped) - cut_off(target.white_clipped)) > 0.5)
    return part.white_clipped > target.white_clipped ? "it is clipped" : "it is not clipped";
  if (!target.shape || !part.shape) return {};
  const EdgeShape& then = *target.shape;
  const EdgeShape& now = *part.shape;
  if (const double ratio = now.width_px / then.width_px;
      std::max(ratio, 1 / ratio) > kMaxWidthRatio)
    return fmt::format("it is {:.1f} times as wide", ratio);
  if (bend_change_u_px(then, now) > asymmetry_u_px(kTraceOfAsymmetry, now.width_px))
    return fmt::format("it is bent otherwise, by {:.1f} % of its contrast",
                       100 * change_of(then, now).asymmetry());
  if (const double ratio = now.noise_rise / then.noise_rise;
      now.noise_rise != 1 && then.noise_rise != 1 &&
      part.white_clipped + target.white_clipped + part.black_clipped + target.black_clipped == 0 &&
      std::max(ratio, 1 / ratio) > kMaxNoiseRiseRatio)
    return "its noise follows the grey level otherwise, as under another gamma";
  if (std::abs(now.odd[0] - then.odd[0]) > kMaxOddChange + 3 * std::hypot(now.noise, then.noise))
    return now.odd[0] > then.odd[0] ? "its shoulders are sharper" : "its shoulders are softer";
  return {};
}

}  // namespace sigmaray
