// The second Monte Carlo stage: from the points' errors to each quantity's uncertainty.
#pragma once

#include <string>
#include <vector>

#include "core/thread_pool.h"
#include "uncertainty/estimate.h"
#include "uncertainty/propagation/problem.h"

namespace sigmaray {

struct Outcome {
  std::string failure = "not evaluated";  // empty when the estimate is valid
  Estimate estimate;
  int trials = 0;
  bool settled = true;  // false where an adaptive count ran into its limit
};

enum class Engine {
  kFast,   // turns to the plain one where points are too uncertain for a linearised fit
  kPlain,  // scalar, with the full fit in every trial
};

// One outcome a quantity. The numbers do not depend on the pool's size.
std::vector<Outcome> propagate(const Problem& problem, ThreadPool& pool,
                               Engine engine = Engine::kFast);

}  // namespace sigmaray
