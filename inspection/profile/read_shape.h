// Reads the figures of calib/edge_shape.h from a contour's profile.
//
// Assumes: the plateaus are reached 3.5 to 5 widths from the middle.
// Valid: with that much room. With less, the levels are taken nearer, and asymmetry reads low. Two
//   steps are told apart from about 3 blurs on.
// Source: our own; test suite EdgeProfile.
#pragma once

#include <optional>

#include "calib/edge_shape.h"
#include "inspection/profile/contour_profile.h"

namespace sigmaray {

// Empty where the profile is no rising step.
std::optional<EdgeShape> read_shape(const ContourProfile& profile);

}  // namespace sigmaray
