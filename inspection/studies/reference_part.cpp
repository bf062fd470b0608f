#include "inspection/studies/reference_part.h"

#include <algorithm>
#include <cmath>

#include "uncertainty/sampling/distribution.h"

namespace sigmaray {

Diagnostics ReferenceCheck::diagnostics(const std::string& name) const {
  constexpr int kMinMeasurements = 20;
  Diagnostics lines;
  if (!held) {
    lines.add_about(
        name, "reference-missed",
        "the stated interval missed the reference in {} of {} frames; do not rely on its U "
        "until the bias is explained",
        frames - frames_held, frames);
  }
  if (frames < kMinMeasurements) {
    lines.add_about(name, "few-measurements",
                    "ISO 15530-3 asks for {} measurements, and there are only {}", kMinMeasurements,
                    frames);
  }
  return lines;
}

void ReferenceSeries::add(const Estimate& estimate) {
  ++frames_;
  if (estimate.lower <= reference_.value && reference_.value <= estimate.upper) ++held_;
  sum_expanded_ += estimate.expanded;
  coverage_ = estimate.coverage;
}

ReferenceCheck ReferenceSeries::check(double mean, double sd) const {
  const double bias = mean - reference_.value;
  const double k = std::max(2.0, normal_coverage_factor(coverage_));
  const double expected = frames_ * coverage_;
  return {.reference = reference_,
          .frames = frames_,
          .bias = bias,
          .sd = sd,
          .k = k,
          .expanded = k * std::hypot(reference_.u, sd, reference_.u_workpiece) + std::abs(bias),
          .stated_expanded = sum_expanded_ / frames_,
          .frames_held = held_,
          // Chance is allowed three standard deviations of the binomial count.
          .held = held_ >= expected - 3 * std::sqrt(expected * (1 - coverage_))};
}

}  // namespace sigmaray
