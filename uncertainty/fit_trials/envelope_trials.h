// Zones and touching circles of slightly moved points: one linear programme a trial, on the
// residuals about the least-squares fit.
//
// Assumes: each point keeps the slope that it has on the measured fit.
// Valid: for errors and form that are small against the element. A trial is NaN where its programme
//   has no optimum, or has not reached it in MinimaxSimplex::kMaxSteps.
// Source: our own; the test suite Envelope holds u_repeat and U to 6 % of the exact trials'.
#pragma once

#include <span>
#include <vector>

#include "geometry/minimax_simplex.h"
#include "uncertainty/propagation/influences.h"

namespace sigmaray {

// A quantity with a `form`, from other residuals of its element. A size counts from the fit's.
double value_of_residuals(const Problem& problem, const Quantity& quantity,
                          std::span<const double> residuals);

// What a change of the fit's radius adds to such a quantity, as a factor.
double radius_share(const Quantity& quantity);

// Solves each trial anew, starting from the points that touch with the clean residuals.
class EnvelopeTrials {
 public:
  EnvelopeTrials(Method method, std::vector<Vec2> slopes, std::span<const double> clean_residuals);
  EnvelopeTrials(const EnvelopeTrials&) = delete;
  EnvelopeTrials& operator=(const EnvelopeTrials&) = delete;

  // `rows` has one row of residuals a point, as wide as `out`, which takes MinimaxSimplex::value().
  void solve(const float* rows, std::span<float> out) const;

 private:
  std::vector<Vec2> slopes_;
  std::vector<float> float_slopes_;  // x and y in turn
  MinimaxSimplex start_;
  bool solvable_;
};

}  // namespace sigmaray
