// What a session shows about its rays and frames, in the form that models are trained on: scatter
// in pixels along the rays, and the features' means and spread.
//
// Assumes: one still part and normal scatter. Drift counts as scatter, but a part's sudden moves
//   do not. Duplicated frames count once.
// Valid: for rays that show noise and found their edge in enough frames; others are left out.
// Source: repeat measurements as in Weißensee 2011, §10; the split into own and common scatter is
//   ours. Test suite Scatter.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "core/diagnostics.h"
#include "features/feature_vector.h"
#include "knowledgebase/observed_scatter.h"
#include "knowledgebase/scatter/common_motion.h"
#include "knowledgebase/scatter/series.h"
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
  MotionMatrix from_steps{};    // `observed` without what is slow, from successive frames
  MotionVector correlations{};  // between successive frames; 0 where it may be chance
  Vec2 part_px;                 // the centroid of the rays, from the image's centre

  // Adds errors that are known already to `from_noise`.
  void expect(std::span<const FrameMode> modes);
};

struct ValueScatter {
  SeriesSums sums;
  double predicted = 0;
  double point_u_px = 0;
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
  std::vector<MotionVector> basis;  // one for each of `rays`
  std::vector<std::size_t> moves;   // the frames, among the different ones, that follow a move
  std::map<std::string, ValueScatter> values;

  // Adds a known error, which shifts the session's rays so, to `common.from_noise`.
  void expect(std::span<const double> shifts_px);
};

using Sessions = std::span<const SessionScatter* const>;

// A ray needs its edge in `min_frames`, which is 2 or more.
SessionScatter scatter_of(const Session& session, std::int64_t id, int min_frames = kMinFrames);

// Pooled over the sessions.
ObservedScatters observed_in(Sessions sessions);

}  // namespace sigmaray
