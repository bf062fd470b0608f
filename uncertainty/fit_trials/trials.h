// Runs a problem's trials: each quantity's error in each of them, in its unit and in single
// precision. All quantities see the same draws.
//
// Assumes: in run_trials(), that LinearisedFit holds; propagate() sees to that.
// Valid: for up to six operands. A quantity is taken as linear if, in 64 trials with doubled
//   errors, it stays within 3 % of its standard deviation of that; else it is evaluated exactly.
// Source: Weißensee 2011, §6 and §11.2. The shortcuts are our own; the test suite Propagation
//   compares them with the plain trials.
#pragma once

#include <vector>

#include "core/thread_pool.h"
#include "uncertainty/propagation/influences.h"

namespace sigmaray {

// A quantity's errors, trial by trial. Those of a form value count from its clean residuals.
struct Trials {
  std::vector<float> repeat;  // from what changes between measurements
  std::vector<float> total;
  bool linear = false;  // in the draws, and so symmetric
};

// Both return one entry a quantity.

// Vectorised across trials, with LinearisedFit in place of the full fit.
std::vector<Trials> run_trials(const Problem& problem, const Influences& influences,
                               ThreadPool& pool);

// One trial at a time, with the full fit. Trials whose fit fails are NaN.
std::vector<Trials> run_plain_trials(const Problem& problem, const Influences& influences);

// The quantity with its operands changed; without changes, as measured.
double value_of(const Quantity& quantity, const Influences& influences,
                std::span<const ShapeChange> changes = {});

}  // namespace sigmaray
