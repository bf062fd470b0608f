// The overlay's scale of point uncertainties, and the key to its marks.
#pragma once

#include "inspection/result.h"
#include "report/raster/canvas.h"

namespace sigmaray::overlay {

// In units of layout.
constexpr int kLegendWidth = 760;
constexpr int kLegendHeight = 76;

// Spans the u of the points that were used. It is logarithmic, so that a few poor points do not
// give all others one colour.
struct UncertaintyScale {
  double low = 0;
  double high = 0;  // 0 where no point has a u

  static UncertaintyScale of(const Result& result);
  Colour colour(double u) const;
};

void draw_legend(Canvas& canvas, Vec2 corner, const UncertaintyScale& scale, Unit unit, double ui);

}  // namespace sigmaray::overlay
