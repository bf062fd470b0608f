// The errors common to a frame, from all sessions together: the maximum likelihood of their
// variances, over and above what the rays' own noise explains. Where successive frames are
// correlated, the part that their differences do not show is drift.
//
// Assumes: normal errors of one size in all sessions.
// Valid: for errors that the sessions show beyond chance, both shifts as one; any other is 0. Of a
//   magnification and a bright shift that the rays cannot tell apart, the magnification remains.
// Source: our own, by expectation-maximisation; test suites Train, TrainedModel and
//   NoiseFrameScatter.
#pragma once

#include "knowledgebase/frame_errors.h"
#include "knowledgebase/scatter/scatter.h"

namespace sigmaray {

struct FittedErrors {
  FrameErrors each_frame;
  FrameErrors drift;
};

// From few frames, an error must stand out more clearly, and is then widened. Drift always is.
enum class Frames { kMany, kFew };

FittedErrors fit_frame_errors(Sessions sessions, Frames frames = Frames::kMany);

}  // namespace sigmaray
