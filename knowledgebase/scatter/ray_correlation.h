// Products with the correlation matrix of a session's rays that share pixels.
//
// Assumes: the overlaps stored with the session hold for all its frames, and other rays are
//   independent. A correlation of exactly 1 marks a copy of another ray.
// Valid: for one number a ray, in the order given to the constructor; this is not checked.
// Source: our own, on features/footprint.h; checked through the test suite Accuracy.
#pragma once

#include <span>
#include <vector>

#include "knowledgebase/session.h"

namespace sigmaray {

class RayCorrelation {
 public:
  RayCorrelation() = default;
  // Over the session's rays with these indices, in this order.
  RayCorrelation(const Session& session, std::span<const int> rays);

  // The correlation matrix times one number a ray.
  std::vector<double> times(std::span<const double> values) const;

  // Of a sum of the rays' noise, given each one's standard deviation in it, with its sign.
  double variance(std::span<const double> parts) const;

 private:
  std::size_t session_rays_ = 0;
  std::vector<int> leaders_;  // for each ray, the session's ray whose noise it has
  std::vector<SharedPixels> overlaps_;
};

}  // namespace sigmaray
