// Measures a plan in its noise frames, once, and keeps the scatter that grey noise and the trained
// model do not explain. Where the frames do not show the plan's part, their strongest edges serve.
//
// Assumes: the frames are in order, and the rig moves later as it did in them.
// Valid: from two frames of one still scene on. A flat field shows row noise only, and so do frames
//   of different or moving parts. What is found is widened for the few frames that it rests on.
// Source: our own, on knowledgebase/scatter/; test suites NoiseFrameScatter and Accuracy.
#pragma once

#include <span>

#include "core/thread_pool.h"
#include "inspection/measurement_context.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

// The context's noise must have its frames.
NoiseFrameScatter study_noise_frames(const Plan& plan, const MeasurementContext& context,
                                     ThreadPool& pool);

}  // namespace sigmaray
