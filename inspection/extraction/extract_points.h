// The pipeline's first half: locate the part, find the edges, and give each its grey-noise term.
#pragma once

#include <optional>

#include "core/thread_pool.h"
#include "inspection/contour/element_points.h"
#include "inspection/extraction/image_points.h"
#include "uncertainty/edge_trials/grey_noise_term.h"

namespace sigmaray {

// Each point's u_px is its grey-noise term. Without `known`, the noise comes from the image.
ImagePoints look_at(ImageView image, const Plan& plan, const std::optional<CameraNoise>& known,
                    const NormalPool& normals, ThreadPool& pool);

// The very edges that look_at() finds, for display: one entry an element, or none at all where the
// part is not located.
std::vector<ElementPoints> probings_in(ImageView image, const Plan& plan,
                                       const std::optional<CameraNoise>& known, ThreadPool& pool);

}  // namespace sigmaray
