#pragma once

#include "edge/ray_edge.h"
#include "features/feature_vector.h"

namespace sigmaray {

// All features of a found edge but u_mcm. docs/method.md defines them.
FeatureVector describe_ray(const RayEdge& edge);

}  // namespace sigmaray
