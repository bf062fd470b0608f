// The correlation of a session's rays that share pixels.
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
