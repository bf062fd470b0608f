// Learns the errors common to a frame from all sessions together.
#pragma once

#include "knowledgebase/frame_errors.h"
#include "knowledgebase/training/model_fit.h"

namespace sigmaray {

// Maximum likelihood of their variances, over and above what the rays' own noise explains. An error
// that the sessions do not show at the 5 % level is 0.
FrameErrors fit_frame_errors(Sessions sessions);

}  // namespace sigmaray
