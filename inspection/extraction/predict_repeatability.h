// Applies a trained model to a sighting's points, and says in its result what was done.
#pragma once

#include <optional>

#include "inspection/extraction/image_points.h"
#include "knowledgebase/model.h"

namespace sigmaray {

std::optional<CameraNoise> noise_of(const Model& model);

Setup setup_of(const Result& result);

// A model trained for another set-up is not applied, and a warning says why.
void predict_repeatability(const std::optional<Model>& model, ImagePoints& sighting);

}  // namespace sigmaray
