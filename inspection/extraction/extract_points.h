// The pipeline's first half: from pixels to points with their u.
#pragma once

#include "core/thread_pool.h"
#include "inspection/extraction/image_points.h"
#include "inspection/measurement_context.h"

namespace sigmaray {

// `plan` holds only what this image shows, and the number of trials to run.
ImagePoints extract_points(const InputImage& input, const Plan& plan,
                           const MeasurementContext& context, const NormalPool& normals,
                           ThreadPool& pool);

}  // namespace sigmaray
