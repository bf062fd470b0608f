// The second Monte Carlo stage: from the points' errors to each quantity's uncertainty.
//
// Assumes: the problem's errors are independent of each other. What it leaves out is not in u.
// Valid: while a radius has a u of at most 20 % of itself, a direction of at most 0.2 rad, and no
//   trial's fit fails; else the outcome is a failure. Where an element's median u exceeds 5 % of
//   its extent, all trials run the full fits.
// Source: Weißensee 2011, §6 and §11.2; JCGM 101, with 7.9 for an adaptive count. Test suite
//   Propagation.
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
