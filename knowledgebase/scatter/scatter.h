// What a session shows about its rays and frames, in the form that models are trained on: scatter
// in pixels along the rays, and the features' means and spread.
//
// Assumes: one still part and normal scatter. A part's moves do not count as scatter, nor does
//   drift that outweighs all other motion. Duplicated frames count once.
// Valid: for rays that show noise and found their edge in kMinFrames frames; others are left out.
// Source: repeat measurements as in Weißensee 2011, §10; the split into own and common scatter is
//   ours. Test suite Scatter.
#pragma once

#include <cstdint>
#include <vector>

#include "core/diagnostics.h"
#include "features/feature_vector.h"
#include "knowledgebase/scatter/common_motion.h"
#include "knowledgebase/session.h"

namespace sigmaray {

// With fewer, a standard deviation is uncertain by more than a quarter.
constexpr int kMinFrames = 10;

struct RayScatter {
  std::size_t index = 0;  // into Session::rays
  double s_px = 0;      // the edge's standard deviation over the frames, unbiased for normal noise
  double own_s_px = 0;  // without what is common to the frame; 0 where too few rays tell them apart
  int freedom = 0;
  FeatureVector mean;
  FeatureVector sd;                    // from frame to frame
  std::vector<FeatureVector> samples;  // of a few single frames
};

// A weighted sum over one element's rays that stands for its place, size or direction.
struct ElementScatter {
  std::size_t first = 0;
  std::vector<double> weights;
  double s_px = 0;
};

// The covariance of the frames' common motion, in the coordinates of a Motion.
struct CommonScatter {
  MotionMatrix observed{};
  MotionMatrix from_noise{};
  MotionMatrix units{};  // the rows: a unit shift in x, in y, turn, magnification, bright shift
  int freedom = 0;
};

struct SessionScatter {
  std::int64_t id = 0;
  int frames = 0;  // different ones
  int duplicate_frames = 0;
  Diagnostics diagnostics;  // a moved part, drift
  std::vector<RayScatter> rays;
  std::vector<RayTrack> tracks;  // one for each of `rays`, without offsets
  RayCorrelation correlation;
  std::vector<ElementScatter> elements;
  CommonScatter common;
  // Of the features from frame to frame: summed over `rays`, row by row.
  std::vector<double> covariance_sum;
};

SessionScatter scatter_of(const Session& session, std::int64_t id);

}  // namespace sigmaray
