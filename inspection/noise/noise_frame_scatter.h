// What noise frames show of a plan's scatter, besides each pixel's grey noise.
#pragma once

#include <string>

#include "features/row_noise.h"
#include "knowledgebase/frame_errors.h"
#include "knowledgebase/observed_scatter.h"

namespace sigmaray {

// The errors and the row noise are those beyond what the trained model, if any, knows.
struct NoiseFrameScatter {
  RowNoise rows;
  FrameErrors frame_errors;
  FrameErrors drift;
  double own_ratio = 0;  // a point's own scatter over its grey-noise term; 0 unless clearly above 1
  ObservedScatters observed;
  std::string description;  // what was found, to follow the model's
  std::string left_out;     // what the frames cannot show
};

}  // namespace sigmaray
