// How far the detected edge may lie from the part's true one, cause by cause, in pixels toward the
// bright side. Each u is a standard uncertainty. The offset doubles in a size.
//
// Assumes: an error of the threshold by a share e of the contrast moves the edge by 2.5·e widths,
//   as in a Gaussian step.
// Valid: for a thin or matt-walled part in a backlight of any coherence, a gamma up to 2.2, and
//   overexposure up to 2.5 times. Light from the top has not been modelled.
// Source: our own (docs/optics.md). `sigmaray_derive` fits the constants so marked to simulated
//   benches; the test suite Benches judges them on others.
#pragma once

#include <numbers>
#include <optional>

#include "calib/edge_shape.h"
#include "core/transfer.h"

namespace sigmaray {

// What the offset depends on, as means over an element's points.
struct EdgeConditions {
  double blur_px = 0;
  double contrast = 0;       // on the 0..255 scale
  double white_clipped = 0;  // the share of the points whose bright side lies at the limit
  double black_clipped = 0;
  std::optional<EdgeShape> shape;  // where its profile could be read
  std::optional<double> wall_px;   // thickness times aperture, where that is declared

  double pixel_blur_px() const { return std::sqrt(square(blur_px) + 1.0 / 12); }
  double width_px() const { return shape ? shape->width_px : pixel_blur_px(); }
};

// A bound that holds 95 % of the offsets, over the standard uncertainty that stands for it.
constexpr double kBoundPerU = 1.96;
// u over the limit, for an error that lies near its limit more often than near 0: the U-shaped
// distribution's.
constexpr double kAtEitherLimit = 1 / std::numbers::sqrt2;
constexpr double kHighestGamma = 2.2;  // of those in common use
// So much sure asymmetry is found on good benches too, through curvature and uneven light.
constexpr double kTraceOfAsymmetry = 0.006;

// What remains with a thin part, diffuse light and a camera that is sold as linear.
double ideal_bench_u_px(const EdgeConditions& conditions);

double clipping_u_px(const EdgeConditions& conditions);

// Noise clips a few samples long before the plateau itself is cut off: when half of the samples
// are clipped, the plateau lies just at the limit and the edge has hardly moved.
constexpr double cut_off(double clipped_share) {
  return clipped_share * clipped_share * clipped_share;
}

// What light that slopes across the edge by so many contrasts a pixel does to it.
double slope_shift_px(double slope, double width_px);

// What an asymmetry that nothing explains may stand for.
double asymmetry_u_px(double sure_asymmetry, double width_px);

// Either of two steps may be the one that the drawing means.
double second_step_u_px(const EdgeConditions& conditions);

// Needs `wall_px`.
double wall_u_px(const EdgeConditions& conditions);

// The offset, in widths, that an unknown bench does not exceed.
struct UnknownBench {
  double floor = 0.17;        // what a condenser or a low wall does without leaving a trace
  double per_asymmetry = 28;  // derived, as are the other two
  double if_steep = 0.52;     // added where the profile may be that of nearly coherent light

  double bound(const EdgeShape& shape) const;
};
double unknown_bench_u_px(const EdgeConditions& conditions);

// All of these, where nothing is known.
double unknown_offset_u_px(const EdgeConditions& conditions);

// Partly coherent light puts the true edge below half the intensity, at a quarter in the limit. The
// profile's middle lies so many optical widths off: a condenser's by how slow its bright flank is,
// and collimated light's by how steep its shoulders are for their ringing. All seven are derived.
struct Coherence {
  double condenser = 0.149;
  double per_even = -11.5;
  double collimated = 0.562;
  double per_odd = 3.44;
  double per_ringing = -1.69;
  double condenser_miss = 0.0695;
  double collimated_miss = 0.0639;

  struct Widths {
    double offset = 0;
    double u = 0;
    double collimated = 0.562;  // the chance that the light is
  };
  Widths of(const EdgeShape& shape) const;
};

struct Correction {
  double offset_px = 0;
  double u_px = 0;
};
Correction coherence_correction(const EdgeConditions& conditions);

// Where light that is coded like this, and not decoded, puts an edge between these greys.
double transfer_offset_px(Transfer transfer, double dark_grey, double bright_grey, double width_px);

}  // namespace sigmaray
