#include "service/station/latency.h"

#include <algorithm>
#include <cmath>

namespace sigmaray {
namespace {

constexpr double kMinMs = 0.01;
constexpr double kClassRatio = 1.02;

}  // namespace

void Latencies::add(double ms) {
  const double place = std::ceil(std::log(std::max(ms, kMinMs) / kMinMs) / std::log(kClassRatio));
  ++counts_[std::min(counts_.size() - 1, static_cast<std::size_t>(place))];
  ++count_;
  worst_ms_ = std::max(worst_ms_, ms);
}

double Latencies::quantile_ms(double share) const {
  std::uint64_t below = 0;
  for (std::size_t i = 0; i < counts_.size(); ++i) {
    below += counts_[i];
    if (static_cast<double>(below) >= share * static_cast<double>(count_)) {
      return std::min(worst_ms_, kMinMs * std::pow(kClassRatio, i));
    }
  }
  return worst_ms_;
}

Json Latencies::to_json() const {
  if (count_ == 0) return Json::object({{"count", 0}});
  return Json::object({{"count", count_},
                       {"median", quantile_ms(0.5)},
                       {"p99", quantile_ms(0.99)},
                       {"worst", worst_ms_}});
}

}  // namespace sigmaray
