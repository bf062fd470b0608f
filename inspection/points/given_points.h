// From points that come without an image to characteristics with their uncertainty.
#pragma once

#include <optional>
#include <vector>

#include "core/thread_pool.h"
#include "inspection/result.h"

namespace sigmaray {

// In the plan's unit, as measured at the part's temperature.
struct GivenPoint {
  Vec2 position;
  std::optional<Vec2> u;  // in x and in y, independent
};

using GivenPoints = std::vector<std::vector<GivenPoint>>;  // for each of the plan's elements

struct GivenOptions {
  std::optional<double> temperature_c;  // in place of the plan's
  // The points are a forecast's: their u is all the scatter that is expected, the machine's too.
  bool expected = false;
};

// Throws DataError where points times trials are past the limit.
Result evaluate_given(const Plan& plan, const GivenPoints& points, const GivenOptions& options,
                      ThreadPool& pool);

}  // namespace sigmaray
