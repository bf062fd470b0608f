// A colour sensor's raw mosaic that was saved as grey: how it is recognised, and evened out.
//
// Assumes: a Bayer pattern of any phase, so that the two sites on one diagonal are alike, and a
//   scene of at most two colours, so that each site is a straight function of the four sites' mean.
// Valid: where the sites differ by 3 % and two levels on the bright plateaus. It reads 5 x 5 pixels
//   at a fixed number of places, over the image and beside the plan's elements.
// Source: our own; test suite ColourMosaic.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "inspection/noise/camera_noise.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

struct Mosaic {
  // A site's value is offset + gain * the mean of the four.
  struct Site {
    double gain = 1;
    double offset = 0;
  };
  std::array<Site, 4> sites;  // by x % 2 + 2 * (y % 2)
  double spread = 0;          // of the sites on the bright plateaus, over the strongest
  std::string_view obstacle;  // why it cannot be evened out; empty if it can

  Diagnostics diagnostics() const;
};

std::optional<Mosaic> find_mosaic(const ImageView& image, std::span<const ElementPlan> elements);

// With the camera's depth, but stored so finely that no second rounding adds noise.
Image evened_out(const ImageView& image, const Mosaic& mosaic);

// From the noise of the raw values. `raw` are the levels of the image that showed the mosaic.
CameraNoise evened_out(CameraNoise noise, const Mosaic& mosaic, Levels raw);

}  // namespace sigmaray
