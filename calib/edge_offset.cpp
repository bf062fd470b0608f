#include "calib/edge_offset.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace sigmaray {
namespace {

constexpr double kPixelBlur = 0.3;         // a pixel's own width, as a standard deviation
constexpr double kLastingShare = 0.2;      // of the unknown offset: differs between target and part
constexpr double kShiftPerBlurLost = 1.5;  // as a standard uncertainty

// Noise clips a few samples long before the plateau itself is cut off.
double cut_off(double share) { return share * share * share; }

// An error of the threshold by a share e of the contrast moves the edge by 2.5 · e · blur.
std::array<double, 5> parts_px(const EdgeConditions& conditions) {
  const double blur_px = std::hypot(conditions.blur_px, kPixelBlur);
  return {0.012,            // the criterion and the pixels' shape
          0.021 * blur_px,  // a grey response bent by about 1 %
          0.75 * blur_px / std::max(1.0, conditions.contrast),  // a level off by 0.3
          0.75 * blur_px * cut_off(conditions.white_clipped),   // overexposure up to 2.5 times
          0.2 * blur_px * cut_off(conditions.black_clipped)};
}

}  // namespace

double unknown_offset_u_px(const EdgeConditions& conditions) {
  double variance = 0;
  for (const double part : parts_px(conditions)) variance += square(part);
  return std::sqrt(variance);
}

double calibrated_offset_u_px(const EdgeCalibration& calibration,
                              const EdgeConditions& conditions) {
  const EdgeConditions& then = calibration.conditions;
  const double blur_ratio =
      std::hypot(conditions.blur_px, kPixelBlur) / std::hypot(then.blur_px, kPixelBlur);
  // The offset may grow in proportion to the blur.
  double variance = square(calibration.u_px) + square(calibration.offset_px * (blur_ratio - 1)) +
                    square(kLastingShare * unknown_offset_u_px(conditions));
  // More overexposure shows only as a sharper edge, and moves it by 2 to 3 times the blur lost.
  variance += square(kShiftPerBlurLost * (conditions.blur_px - then.blur_px) *
                     cut_off(std::min(conditions.white_clipped, then.white_clipped)));
  const auto before = parts_px(then);
  for (std::size_t i = 0; const double part : parts_px(conditions))
    variance += square(part - before[i++]);
  return std::sqrt(variance);
}

}  // namespace sigmaray
