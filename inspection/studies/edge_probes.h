// A plan of single rays across the strongest edges of an unknown scene, to follow its motion.
#pragma once

#include "core/image.h"
#include "features/noise_curve.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

// In pixels, with the criterion and depth of `like`. It has no elements for a flat field.
Plan edge_probes(const Plan& like, const ImageView& image, const NoiseCurve& noise);

}  // namespace sigmaray
