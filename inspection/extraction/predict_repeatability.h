// From each point's features to its u, in pixels along the ray: by a trained model, or else by the
// grey-noise term, and with what the noise frames show beyond either.
//
// Assumes: a point's own scatter, the rows' noise and the frame's errors are independent.
// Valid: for a model of this criterion, depth and feature version; any other is not applied, and a
//   warning says why. Points outside its trained range get a cautious u.
// Source: after Weißensee 2011, §5.1.4; test suites Accuracy and Inspector.
#pragma once

#include <optional>
#include <span>

#include "inspection/extraction/point_features.h"
#include "inspection/measurement_context.h"
#include "inspection/noise/row_errors.h"
#include "inspection/result.h"

namespace sigmaray {

struct PointScatter {
  double u_px = 0;            // along the ray
  double own_u_px = 0;        // without what is common to the frame
  bool extrapolated = false;  // outside the model's trained range
};

struct Repeatability {
  std::vector<PointScatter> points;  // one for each used point
  std::vector<FrameMode> modes;
  std::vector<std::vector<RowShift>> rows;
  ObservedScatters in_sessions;
  ObservedScatters in_noise_frames;
  bool moves_in_noise_frames = false;  // some of the modes come from them
  double model_error = 0;
  ModelReport model;
  std::vector<std::string> left_out;
  Diagnostics diagnostics;
};

Repeatability predict_repeatability(const MeasurementContext& context, const Setup& setup,
                                    std::span<const ElementPoints> elements,
                                    const PointFeatures& points, Vec2 image_centre_px);

}  // namespace sigmaray
