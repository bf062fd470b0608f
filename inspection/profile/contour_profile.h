// A contour's finely sampled edge profile: the pixels beside its points, sorted by their distance
// from the points' course.
//
// Assumes: near each point, the contour runs as its fit does. Dust and gaps have no points, and so
//   stay out.
// Valid: out to 9 blurs, or as near to another contour as is clear of it. A straight edge along a
//   row or column has a sample only at every pixel.
// Source: the slanted edge of ISO 12233, on any contour; test suite EdgeProfile.
#pragma once

#include <vector>

#include "core/image.h"

namespace sigmaray {

struct ElementPoints;

struct ProfileBin {
  double distance_px = 0;  // from the points, toward the bright side
  double share = 0;        // of the contrast, each point's own levels being 0 and 1
  int pixels = 0;
};

struct ContourProfile {
  std::vector<ProfileBin> bins;  // from dark to bright; none where nothing could be sampled
  double blur_px = 0;            // that of the points, with a pixel's own width
  double reach_px = 0;           // to either side
  double curvature = 0;          // 1 / radius in pixels; positive where the inside is bright
  double pixel_sd = 0;           // of a pixel about its bin's share
  double noise_rise = 1;  // that sd on the bright plateau over that on the dark one; 1 if unsure
  double dark_grey = 0;
  double bright_grey = 0;

  double grey(const ProfileBin& bin) const {
    return dark_grey + bin.share * (bright_grey - dark_grey);
  }
};

ContourProfile sample_profile(const ImageView& image, const ElementPoints& element);

}  // namespace sigmaray
