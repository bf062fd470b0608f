// What a session shows about each of its rays, in the form that models are trained on.
#pragma once

#include <cstdint>
#include <vector>

#include "features/feature_vector.h"
#include "knowledgebase/session.h"

namespace sigmaray {

// With fewer, a standard deviation is uncertain by more than a quarter.
constexpr int kLeastFrames = 10;

struct RayScatter {
  double s_px = 0;  // the edge's standard deviation over the frames, unbiased for normal noise
  FeatureVector mean;
  FeatureVector sd;  // from frame to frame
};

struct SessionScatter {
  std::int64_t id = 0;
  int frames = 0;            // different ones
  int duplicate_frames = 0;  // left out, as they would understate the scatter
  std::vector<RayScatter> rays;
  // Of the features from frame to frame: summed over `rays`, row by row.
  std::vector<double> covariance_sum;
};

// Keeps the rays that found their edge in kLeastFrames frames or more and that show noise.
SessionScatter scatter_of(const Session& session, std::int64_t id);

}  // namespace sigmaray
