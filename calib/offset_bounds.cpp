#include "calib/offset_bounds.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/image.h"

namespace sigmaray {
namespace {

constexpr double kWidthsPerLevel = 2.5;  // √2π

double ramp(double value, double from, double to) {
  return std::clamp((value - from) / (to - from), 0.0, 1.0);
}

// 0 for a profile with diffraction's tails, which stays below −0.02, and 1 for one as steep as a
// Gaussian step.
double steepness(const EdgeShape& shape) { return ramp(shape.odd[0], -0.02, -0.005); }

}  // namespace

double ideal_bench_u_px(const EdgeConditions& conditions) {
  constexpr double kCriterionPx = 0.0053;                // derived
  constexpr double kBend = 0.015 / std::numbers::sqrt3;  // data sheets allow a linearity of 1.5 %
  constexpr double kRounding = 0.29;  // of a quiet plateau to a whole grey level: 1/√12
  const double level = std::hypot(kBend, kRounding / std::max(1.0, conditions.contrast));
  return std::hypot(kCriterionPx, kWidthsPerLevel * level * conditions.pixel_blur_px());
}

double clipping_u_px(const EdgeConditions& conditions) {
  constexpr double kWhiteClipped = 1.14;  // derived: the rms for 1 to 2.5 times overexposure
  // A black level that cuts off up to a quarter of the contrast moves the threshold by half that.
  constexpr double kBlackClipped = kWidthsPerLevel * 0.25 / 2 / std::numbers::sqrt3;
  return conditions.pixel_blur_px() * std::hypot(kWhiteClipped * cut_off(conditions.white_clipped),
                                                 kBlackClipped * cut_off(conditions.black_clipped));
}

// The bright level is read about 4 widths out, and half of its error moves the threshold.
double slope_shift_px(double slope, double width_px) {
  return kWidthsPerLevel * width_px * slope * 4 * width_px / 2;
}

// A gamma moves an edge by about 15 times its most lopsided band, and a low wall by up to 25 times.
double asymmetry_u_px(double sure_asymmetry, double width_px) {
  return 25 * sure_asymmetry * width_px / kBoundPerU;
}

double second_step_u_px(const EdgeConditions& conditions) {
  return conditions.shape ? kAtEitherLimit * conditions.shape->second_step_px : 0;
}

// A matt wall takes 2/3π of its half shadow from the bright side, and a shiny one may give as much.
// That half shadow is part of the width, and alone it would shift the edge by 0.8 widths.
double wall_u_px(const EdgeConditions& conditions) {
  const double shift_px = 2 / (3 * std::numbers::pi) * conditions.wall_px.value_or(0);
  return kAtEitherLimit * std::min(shift_px, 0.8 * conditions.width_px());
}

// A source of about 0.8 times the lens's aperture leaves a nearly symmetric profile. Like a narrow
// chamfer's, it lacks diffraction's tails, and yet it is not quite a Gaussian step.
double UnknownBench::bound(const EdgeShape& shape) const {
  constexpr double kMaxBound = 1.28;  // the true edge lies between 10 % and 90 %

  const double ripple =
      std::sqrt((3 * square(shape.asymmetry()) + square(shape.odd[0]) + square(shape.odd[1])) / 5);
  // A Gaussian step shows up to 0.002 through pixels and noise, and such a source 0.005 or more.
  const double coherent = steepness(shape) * ramp(std::max(ripple, shape.noise), 0.002, 0.005);
  const double bound = floor + std::max(per_asymmetry * std::max(shape.asymmetry(), shape.noise),
                                        if_steep * coherent);
  // Two equal steps that have merged lie up to 0.8 widths to either side. They flatten the slope
  // beyond a Gaussian's, without the overshoot of sharpening.
  const double merged =
      0.8 * ramp(shape.odd[0], 0.005, 0.02) * (1 - ramp(shape.odd[1], 0.008, 0.016));
  return std::min(kMaxBound, std::max(bound, merged));
}

double unknown_bench_u_px(const EdgeConditions& conditions) {
  const UnknownBench bench;
  const double bound =
      conditions.shape ? bench.bound(*conditions.shape) : bench.floor + bench.if_steep;
  return bound * conditions.width_px() / kBoundPerU;
}

// Clipping and a wall bend the profile, so each is counted either by itself or by that bend.
double unknown_offset_u_px(const EdgeConditions& conditions) {
  return std::hypot(
      ideal_bench_u_px(conditions), second_step_u_px(conditions),
      std::max({unknown_bench_u_px(conditions), clipping_u_px(conditions), wall_u_px(conditions)}));
}

Coherence::Widths Coherence::of(const EdgeShape& shape) const {
  const double high = collimated + per_odd * shape.odd[0] + per_ringing * shape.even[1];
  // No condenser makes the bright flank faster than the dark one.
  const double low = std::min(high, condenser + per_even * std::min(shape.even[1], 0.002));
  const double fast = ramp(shape.even[1] - 2 * shape.noise, 0.002, 0.01);
  const double chance = std::max(steepness(shape), fast);  // that the light is collimated
  // Blur that comes after the lens washes the ringing out, and adds width but no offset. So with
  // soft shoulders, the whole of the correction may be wrong. The steepness that is left without
  // such blur starts at 0.04, after taking off the part that goes with the asymmetry.
  const double steep = ramp(shape.odd[0] - 0.3 * shape.even[1], -0.005, 0.04);
  const double washed_out = (1 - steep) * high / kBoundPerU;
  const double own_miss =
      std::lerp(condenser_miss, std::hypot(collimated_miss, washed_out), chance);
  const double unsure = ramp(shape.noise, 0.005, 0.015) / 2;  // noise may have decided that
  const double either = std::max(chance * (1 - chance), square(unsure)) * square(high - low);
  return {low + chance * (high - low),
          std::sqrt(square(own_miss) + either + square((1 - chance) * per_even * shape.noise)),
          chance};
}

Correction coherence_correction(const EdgeConditions& conditions) {
  const double width_px = conditions.width_px();
  if (!conditions.shape)
    return {0, Coherence{}.collimated_miss * width_px};  // a forecast's nominal points
  const Coherence::Widths widths = Coherence{}.of(*conditions.shape);
  return {widths.offset * conditions.shape->optical_width_px() - conditions.shape->middle_px,
          widths.u * width_px};
}

double transfer_offset_px(Transfer transfer, double dark_grey, double bright_grey,
                          double width_px) {
  const auto light = [&](double grey) { return transfer.light(std::max(0.0, grey) / kWhite); };
  const double half_grey = kWhite * transfer.stored((light(dark_grey) + light(bright_grey)) / 2);
  return kWidthsPerLevel * width_px * (0.5 - (half_grey - dark_grey) / (bright_grey - dark_grey));
}

}  // namespace sigmaray
