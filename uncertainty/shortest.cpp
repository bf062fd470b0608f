#include "uncertainty/shortest.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace sigmaray {

Interval shortest_interval(std::span<const float> values, double coverage) {
  std::vector<float> sorted(values.begin(), values.end());
  const auto size = std::ssize(sorted);
  const auto held =
      std::clamp<std::ptrdiff_t>(std::llround(coverage * static_cast<double>(size)), 1, size - 1);
  const auto low_end = sorted.begin() + std::min(size - held, held);
  const auto high_start = sorted.begin() + held;
  std::nth_element(sorted.begin(), high_start, sorted.end());
  std::nth_element(sorted.begin(), low_end, high_start);
  std::sort(sorted.begin(), low_end);
  std::sort(high_start, sorted.end());
  Interval best{sorted.front(), *high_start};
  for (std::ptrdiff_t i = 1; i + held < size; ++i) {
    if (sorted[i + held] - sorted[i] < best.upper - best.lower)
      best = {sorted[i], sorted[i + held]};
  }
  return best;
}

}  // namespace sigmaray
