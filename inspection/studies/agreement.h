// What a ratio of predicted to observed scatter says, given the number of frames behind it.
//
// Assumes: independent frames, normal scatter, and a prediction without sampling error.
// Valid: from two frames on. The limits are too narrow where the part drifts or a result jumps, and
//   only approximate for form values.
// Source: chi-square limits, joined by Bonferroni's rule; the margins are our own. Test suite
//   Verification.
#pragma once

#include <cstddef>
#include <string_view>

#include "uncertainty/sampling/quantiles.h"

namespace sigmaray {

constexpr double kRatioConfidence = 0.95;
// A prediction is faulted only where it is surely outside these ratios...
constexpr Interval kPracticalMargin{0.9, 1.1};
// ...and passed only where it is surely inside these.
constexpr Interval kPassRange{0.75, 1.5};

// The gravest last.
enum class Agreement { kAgrees, kCautious, kInconclusive, kTooSmall };

std::string_view name_of(Agreement verdict);

// The confidence limits of the true ratio. They hold for that many `comparisons` at once.
Interval ratio_limits(double ratio, int frames, std::size_t comparisons = 1);

Agreement judge_ratio(double ratio, int frames, std::size_t comparisons);

}  // namespace sigmaray
