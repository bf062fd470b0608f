// All features of a found edge but u_mcm, from the ray's histogram, its flanks and the threshold's
// window. Grey values are on the 0..255 scale.
//
// Assumes: the edge's status is kOk; under either criterion it then has a threshold's window.
// Valid: for kFeatureVersion. The published coefficients do not apply to these features.
// Source: Weißensee 2011, Table 5.1. Four that it leaves open are our own, as docs/method.md
//   defines them: a_r, delta_step, kk and ns. Test suite RayFeatures.
#pragma once

#include "edge/ray_edge.h"
#include "features/feature_vector.h"

namespace sigmaray {

FeatureVector describe_ray(const RayEdge& edge);

}  // namespace sigmaray
