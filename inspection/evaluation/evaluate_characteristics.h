// From measured elements to characteristics, budgets and decisions, for points from any source.
#pragma once

#include <vector>

#include "core/thread_pool.h"
#include "inspection/evaluation/degrees_of_freedom.h"
#include "inspection/result.h"
#include "uncertainty/propagation/problem.h"

namespace sigmaray {

struct Measurement {
  Problem problem;  // its points, elements, and the errors that their source knows of
  // For each of the plan's elements that was measured, its index in the problem.
  std::vector<std::size_t> slots;
  // For each of the problem's elements, where the stage stood for its points.
  std::vector<std::vector<Vec2>> stops;
  std::vector<EstimatedFit> estimated;
  std::optional<EstimatedPart> probe;  // of a stylus's diameter, from its qualification
  double u_sphere = 0;                 // of the diameter that it was qualified on
};

// Adds the plan's own terms, runs the result's count of trials and fills in its characteristics.
// `budget` is the plan's, with this measurement's temperature; the points must already be corrected
// with it.
void assess(const Plan& plan, const BudgetPlan& budget, Measurement measurement, ThreadPool& pool,
            Result& result);

}  // namespace sigmaray
