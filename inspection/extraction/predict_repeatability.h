// From each point's features to its u, in pixels along the ray: by a trained model, or else by the
// grey-noise term alone, which leaves out shake, flicker and drift.
//
// Assumes: a point's own scatter and the frame's errors are independent.
// Valid: for a model of this criterion, depth and feature version; any other is not applied, and a
//   warning says why. Points outside its trained range get a cautious u.
// Source: after Weißensee 2011, §5.1.4; test suites Accuracy and Inspector.
#pragma once

#include <optional>
#include <span>

#include "inspection/extraction/point_features.h"
#include "inspection/result.h"
#include "knowledgebase/model.h"

namespace sigmaray {

struct PointScatter {
  double u_px = 0;            // along the ray
  double own_u_px = 0;        // without what is common to the frame
  bool extrapolated = false;  // outside the model's trained range
};

struct Repeatability {
  std::vector<PointScatter> points;  // one for each used point
  FrameErrors frame_errors;
  double model_error = 0;
  ModelReport model;
  std::vector<std::string> left_out;
  Diagnostics diagnostics;
};

Repeatability predict_repeatability(const std::optional<Model>& model, const Setup& setup,
                                    std::span<const ElementPoints> elements,
                                    const PointFeatures& points, Vec2 image_centre_px);

}  // namespace sigmaray
