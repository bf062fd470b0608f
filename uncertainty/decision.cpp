#include "uncertainty/decision.h"

#include <cmath>

namespace sigmaray {

std::string_view name_of(Decision decision) {
  if (decision == Decision::kConforming) return "conforming";
  return decision == Decision::kNonconforming ? "nonconforming" : "undecided";
}

Decision decide(const Estimate& estimate, const Tolerance& tolerance) {
  const double lower = tolerance.lower.value_or(-HUGE_VAL);
  const double upper = tolerance.upper.value_or(HUGE_VAL);
  if (estimate.lower >= lower && estimate.upper <= upper) return Decision::kConforming;
  if (estimate.upper < lower || estimate.lower > upper) return Decision::kNonconforming;
  return Decision::kUndecided;
}

std::optional<double> capability_ratio(double expanded, const Tolerance& tolerance,
                                       std::optional<double> origin) {
  if (tolerance.lower && tolerance.upper)
    return 2 * expanded / (*tolerance.upper - *tolerance.lower);
  if (!origin) return std::nullopt;
  const double width =
      tolerance.upper ? *tolerance.upper - *origin : *origin - tolerance.lower.value_or(*origin);
  if (width <= 0) return std::nullopt;
  return expanded / width;
}

}  // namespace sigmaray
