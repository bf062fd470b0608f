// Conformity decisions from a coverage interval and the limits, and the capability ratio.
//
// Assumes: the interval holds the whole budget, and has the limits' unit.
// Valid: for one or two limits and for lopsided intervals. A limit itself counts as within. A
//   single limit has no ratio unless an origin lies on its conforming side.
// Source: ISO 14253-1; the ratio from Weißensee 2011, §7. Test suite Decisions.
#pragma once

#include <optional>
#include <string_view>

#include "uncertainty/estimate.h"

namespace sigmaray {

enum class Decision { kConforming, kNonconforming, kUndecided };

std::string_view name_of(Decision decision);

// Conforming where the whole coverage interval lies within the limits, nonconforming where none
// does.
Decision decide(const Estimate& estimate, const Tolerance& tolerance);

// 2U/T for two limits; U/T for one, with T counted from `origin`: the nominal, or 0 for a form
// value.
std::optional<double> capability_ratio(double expanded, const Tolerance& tolerance,
                                       std::optional<double> origin);

}  // namespace sigmaray
