// Each point's image features and grey-noise term, and what points share with each other.
//
// Assumes: correlated pixels change the term by the factor that they have in the linear response.
// Valid: for points whose status is kOk. A side counts as clipped only where the window's two
//   outermost samples both lie at the limit.
// Source: Weißensee 2011, Table 5.1 and §5.1.3; the shared noise is our own. Test suite Accuracy.
#pragma once

#include <span>
#include <vector>

#include "calib/edge_offset.h"
#include "features/feature_vector.h"
#include "features/footprint.h"
#include "features/noise_curve.h"
#include "inspection/contour/element_points.h"

namespace sigmaray {

class NormalPool;

struct RayIndex {
  std::size_t element = 0;
  std::size_t ray = 0;
};

struct PointFeatures {
  std::vector<RayIndex> used;              // the points whose status is ok, element by element
  std::vector<FeatureVector> features;     // one for each of those; u_mcm is the grey-noise term
  SharedNoise shared;                      // among those
  std::vector<EdgeConditions> conditions;  // one an element: the mean over its used points
};

// Runs the plan's number of grey-noise trials for each point.
PointFeatures describe_points(std::span<const ElementPoints> elements, const NoiseCurve& noise,
                              const Plan& plan, const NormalPool& normals, ThreadPool& pool);

}  // namespace sigmaray
