#pragma once

#include <array>
#include <cstdint>

#include "core/formats/json.h"

namespace sigmaray {

// Any number of durations in fixed memory. Quantiles are rounded up by at most 2 %.
class Latencies {
 public:
  void add(double ms);
  double quantile_ms(double share) const;
  Json to_json() const;

 private:
  std::array<std::uint64_t, 900> counts_{};
  std::uint64_t count_ = 0;
  double worst_ms_ = 0;
};

}  // namespace sigmaray
