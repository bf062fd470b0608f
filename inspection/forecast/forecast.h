// Each characteristic's U before any part is measured, and what would bring it to a target.
//
// Assumes: a real part's points scatter as the plan expects; `assumptions` says how.
// Valid: as far as nominal_part.h is. Where the scatter is to come from residuals with 2 degrees of
//   freedom or fewer, a measurement gives a larger U or none, and a warning says so.
// Source: the measurement's own budget; the test suite Predict compares Hernla's worked budgets.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "calib/calibration.h"
#include "core/diagnostics.h"
#include "core/thread_pool.h"
#include "inspection/result.h"

namespace sigmaray {

// Changes to the plan that were tried together.
struct Remedy {
  std::vector<std::pair<std::string, int>> points;  // by element
  std::optional<int> probe_points;
  std::optional<double> temperature_limit_k;        // the part's
  std::optional<double> scale_temperature_limit_k;  // the machine's
  double expanded = 0;                              // the U that they give
  std::string dominant;                             // the largest term then
};

struct Advice {
  double target = 0;  // for U
  bool reached = false;
  std::vector<Remedy> remedies;  // each reaches the target by itself
  std::optional<Remedy> utmost;  // where nothing does: all changes at their limits
};

struct CharacteristicForecast {
  // Its value is that of the nominal geometry, its left_out is complete, and it has no decision.
  CharacteristicResult result;
  std::optional<double> ratio;  // U/T, with T the tolerance's whole width
  std::optional<Advice> advice;
};

struct Forecast {
  std::string plan;  // its file; left to the caller
  Unit unit = Unit::kPixel;
  bool tactile = false;
  int trials = 0;
  std::uint64_t seed = 0;
  std::vector<std::string> assumptions;
  Diagnostics diagnostics;
  std::vector<CharacteristicForecast> characteristics;

  bool complete() const {
    return std::ranges::all_of(characteristics, [](const auto& one) { return one.result.ok(); });
  }
};

// The plan was read for PlanUse::kForecast. Throws SettingsError where it lacks a scale or scatter.
Forecast forecast(const Plan& plan, const std::optional<Calibration>& calibration,
                  ThreadPool& pool);

}  // namespace sigmaray
