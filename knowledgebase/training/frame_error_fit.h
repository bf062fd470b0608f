// The errors common to a frame, from all sessions together: the maximum likelihood of their
// variances, over and above what the rays' own noise explains.
//
// Assumes: normal errors of one size in all sessions, independent between frames.
// Valid: for errors that the sessions show at about the 5 % level, both shifts as one; any other is
//   0. Of a magnification and a bright shift that the rays cannot tell apart, the magnification
//   remains.
// Source: our own, by expectation-maximisation; test suites Train and TrainedModel.
#pragma once

#include "knowledgebase/frame_errors.h"
#include "knowledgebase/training/model_fit.h"

namespace sigmaray {

FrameErrors fit_frame_errors(Sessions sessions);

}  // namespace sigmaray
