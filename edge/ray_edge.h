// The subpixel edges of one contour under either criterion, in pixels along their rays.
//
// Assumes: a hint near each edge, and a blur that changes slowly along the contour: each ray takes
//   the median of up to 21. A circle's shrinking by blur is left to the caller.
// Valid: with 14 samples or more, and no other contour within 4 px or 3.5 times the blur. Windows
//   reach at most 120 px. The profile fit needs the threshold to succeed too.
// Source: our own, on dynamic_threshold.h and step_fit.h; test suite Edges.
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "core/thread_pool.h"
#include "edge/dynamic_threshold.h"
#include "edge/histogram.h"
#include "edge/profile.h"
#include "edge/step_fit.h"
#include "edge/transitions.h"

namespace sigmaray {

// Where on one ray the edge is expected.
struct EdgeHint {
  Ray ray;
  RayStatus status = RayStatus::kNoEdge;  // kOk where there is a transition
  Transition transition;
  // From the transition to the neighbouring contours, back and ahead along the ray.
  double gap_before_px = std::numeric_limits<double>::infinity();
  double gap_after_px = std::numeric_limits<double>::infinity();
  // To the other side of a wire or slit: the nearest opposite step of at least half the height.
  double width_px = std::numeric_limits<double>::infinity();
  double weight = 1;  // falls to 0 toward the least contrast
};

// Only `status` means anything unless it is kOk. Positions are samples of `profile`.
struct RayEdge {
  RayStatus status = RayStatus::kNoEdge;
  int bright_side = 1;  // +1 where the ray runs from dark to light, else -1
  Profile profile;      // always from dark to light
  double position = 0;
  double offset_px = 0;     // along the ray
  double curvature_px = 0;  // the part of it that makes up for a circle's shrinking
  double blur_px = 0;       // optical; the median of this ray and its neighbours
  double gap_px = 0;        // to the nearest other contour
  bool clipped = false;
  double weight = 1;  // falls to 0 toward every limit at which the ray would fail
  // Set by the contour: the weight that falls toward the limit for an outlier, and the variance of
  // weight × residual that comes from changes of weight and from jumps.
  double inlier_weight = 1;
  double pull_variance_px2 = 0;

  int own_first = 0;  // the stretch of the ray that no other contour reaches
  int own_size = 0;
  HistogramLevels histogram;
  ThresholdEdge threshold;
  std::optional<Step> step;

  // The samples that the position depends on: their level without this frame's noise, their noise,
  // and how far the position moves with each.
  int first_used = 0;
  std::vector<double> clean;
  std::vector<double> sd;
  std::vector<double> sensitivity;
};

// The scatter along the ray that grey noise causes, to first order.
double linear_sd_px(const RayEdge& edge);

// The dynamic threshold's edge on a profile that runs from dark to light along the hint's ray,
// without its response to noise.
RayEdge threshold_edge_on(Profile profile, const GreyNoise& noise, const EdgeHint& hint,
                          double blur_px);

// `hints` are neighbours in order. A window follows the blur and stops short of other contours.
std::vector<RayEdge> find_edges(const ImageView& image, const GreyNoise& noise,
                                const EdgeOptions& options, std::span<const EdgeHint> hints,
                                ThreadPool& pool);

}  // namespace sigmaray
