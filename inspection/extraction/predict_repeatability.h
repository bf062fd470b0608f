// From each point's features to its u: by a trained model, or else by the grey-noise term alone.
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

// A model trained for another set-up is not applied, and a warning says why.
Repeatability predict_repeatability(const std::optional<Model>& model, const Setup& setup,
                                    std::span<const ElementPoints> elements,
                                    const PointFeatures& points, Vec2 image_centre_px);

}  // namespace sigmaray
