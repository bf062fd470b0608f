// From measured elements to characteristics, budgets and decisions, for points from any source.
//
// Assumes: the measurement holds all errors that the points' source knows of. Those of temperature,
//   form, stage geometry, probe and the plan's own terms are added here, as independent.
// Valid: U covers only these; `left_out` names what is known to be missing. A characteristic fails
//   by itself where obstacle() or propagate() refuses it.
// Source: Weißensee 2011, §5.2 to §6; ISO 14253-1. Test suites Budget, Decisions and Points.
#pragma once

#include <vector>

#include "core/thread_pool.h"
#include "inspection/evaluation/degrees_of_freedom.h"
#include "inspection/result.h"
#include "uncertainty/propagation/problem.h"

namespace sigmaray {

// The fitted points, and all that is known to move them.
struct MeasurementModel {
  Problem problem;  // its points, elements, and the errors that their source knows of
  // For each of the plan's elements that was measured, its index in the problem.
  std::vector<std::size_t> slots;
  // Where rays were added on its peaks, the index of the element that has these too.
  std::vector<std::optional<std::size_t>> with_peaks;
  // For each of the problem's elements, where the stage stood for its points.
  std::vector<std::vector<Vec2>> stops;
  std::vector<Adjust> adjustments;  // one for each of the plan's characteristics, or none
  std::vector<EstimatedFit> estimated;
  std::optional<EstimatedPart> probe;  // of a stylus's diameter, from its qualification
  double u_sphere = 0;                 // of the diameter that it was qualified on
};

struct Characteristics {
  std::vector<CharacteristicResult> results;  // in the plan's order
  int trials = 0;                             // that were run
  std::optional<double> temperature_c;        // from which they are corrected to 20 °C
  std::vector<std::string> left_out;
  Diagnostics diagnostics;

  void add_to(Result& result) && {
    result.characteristics = std::move(results);
    result.trials = trials;
    result.temperature_c = temperature_c;
    add_new(result.left_out, left_out);
    result.diagnostics.merge(diagnostics);
  }
};

// `budget` is the plan's, with this measurement's temperature; the points must already be corrected
// with it.
Characteristics evaluate_characteristics(const Plan& plan, const BudgetPlan& budget,
                                         std::span<const ElementResult> elements,
                                         MeasurementModel measurement, int trials,
                                         ThreadPool& pool);

}  // namespace sigmaray
