// The scan along all the rays of an element: their transitions, in pixels along each ray.
//
// Assumes: a weak transition within 6 px or 3 blurs of a strong one is its halo, and no edge.
// Valid: to 14 px past the search range, for neighbouring edges, but not past a circle's centre or
//   the image's border. Contrast is enough above 8 greys and 6 times the noise.
// Source: our own; test suite Contour.
#pragma once

#include <span>
#include <vector>

#include "core/thread_pool.h"
#include "edge/transitions.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

struct ScannedRay {
  Ray ray;
  bool planned = true;  // else only there to help tell a contour from chance
  double from_px = 0;   // the offsets that were scanned; equal outside the image
  double to_px = 0;
  std::vector<Transition> transitions;  // without the halos of stronger ones

  bool covers(double offset_px) const { return from_px < offset_px && offset_px < to_px; }
  bool searches(const Transition& transition) const {
    return std::abs(transition.offset_px) <= ray.reach_px;
  }
};

// Below this share of another's height, a transition or a contour counts as weak.
constexpr double kWeakShare = 0.35;

bool has_contrast(const Transition& transition);

// A transition's weight, which falls to 0 toward the least contrast.
double contrast_weight(const Transition& transition);

ScannedRay scan_profile(const Ray& ray, const Profile& profile, const GreyNoise& noise);

std::vector<ScannedRay> scan_rays(const ImageView& image, const GreyNoise& noise,
                                  const ElementPlan& element, std::span<const Ray> rays,
                                  ThreadPool& pool);

}  // namespace sigmaray
