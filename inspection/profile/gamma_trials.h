// Whether grey values that are taken as linear could be coded: a profile is decoded for a trial,
// and its symmetry compared. Where that tells nothing, noise that rises with the grey may.
//
// Assumes: black is stored as 0, and the light's own profile is symmetric, as it is for a thin part
//   in diffuse light.
// Valid: for a profile with a shape. At low contrast no coding is ruled out, but none matters.
// Source: our own; test suite EdgeProfile.
#pragma once

#include "calib/edge_shape.h"
#include "core/transfer.h"
#include "inspection/profile/contour_profile.h"

namespace sigmaray {

enum class Evidence { kAgainst, kOpen, kFor };

Evidence evidence_for(Transfer transfer, const ContourProfile& profile, const EdgeShape& shape);

// The gamma that the data stay below. Without `symmetric` light, that is the highest in use.
Transfer gamma_limit(const ContourProfile& profile, const EdgeShape& shape, bool symmetric);

}  // namespace sigmaray
