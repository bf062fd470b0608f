#include "knowledgebase/scatter/ray_correlation.h"

#include <numeric>

namespace sigmaray {

RayCorrelation::RayCorrelation(const Session& session, std::span<const int> rays)
    : session_rays_(session.rays.size()) {
  std::vector<int> leader(session_rays_);
  std::iota(leader.begin(), leader.end(), 0);
  for (const SharedPixels& pair : session.shared_pixels) {
    if (pair.correlation == 1) {
      leader[pair.second] = pair.first;
    } else {
      overlaps_.push_back(pair);
    }
  }
  for (const int ray : rays) leaders_.push_back(leader[ray]);
}

std::vector<double> RayCorrelation::times(std::span<const double> values) const {
  std::vector<double> own(session_rays_);
  for (std::size_t i = 0; i < values.size(); ++i) own[leaders_[i]] += values[i];
  std::vector<double> spread = own;
  for (const auto& [first, second, correlation] : overlaps_) {
    spread[first] += correlation * own[second];
    spread[second] += correlation * own[first];
  }
  std::vector<double> product(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) product[i] = spread[leaders_[i]];
  return product;
}

double RayCorrelation::variance(std::span<const double> parts) const {
  return std::inner_product(parts.begin(), parts.end(), times(parts).begin(), 0.0);
}

}  // namespace sigmaray
