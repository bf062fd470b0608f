#include "edge/histogram.h"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace sigmaray {
namespace {

constexpr int kClasses = 256;
constexpr int kModeRadius = 8;

struct Histogram {
  std::array<int, kClasses> count{};
  std::array<double, kClasses> sum{};
};

// Looking inward from `end`, the class in which the second sample lies.
int second_extreme(const Histogram& histogram, int end, int inward) {
  int level = end;
  for (int seen = histogram.count[level]; seen < 2; seen += histogram.count[level]) level += inward;
  return level;
}

int outer_level(const Histogram& histogram, int extreme, int opposite, int inward) {
  const int plateau = std::abs(opposite - extreme) / 4;
  for (int depth = 0; depth <= plateau; ++depth) {
    if (histogram.count[extreme + inward * depth] >= 2) return extreme + inward * depth;
  }
  return extreme;
}

HistogramHalf analyse_half(const Histogram& histogram, int outer, int depth, int inward) {
  int mode = outer;
  for (int i = 1; i <= depth; ++i) {
    if (histogram.count[outer + inward * i] > histogram.count[mode]) mode = outer + inward * i;
  }
  const double mean_count = (histogram.count[mode] + histogram.count[outer]) / 2.0;
  double sum = 0;
  int count = 0;
  for (int i = 0; i <= depth; ++i) {
    const int level = outer + inward * i;
    if (std::abs(level - mode) > kModeRadius || histogram.count[level] < mean_count) continue;
    sum += histogram.sum[level];
    count += histogram.count[level];
  }
  return {static_cast<double>(outer), static_cast<double>(mode),
          static_cast<double>(histogram.count[mode]), mean_count, sum / count};
}

}  // namespace

HistogramLevels analyse_histogram(std::span<const double> grey) {
  Histogram histogram;
  for (const double value : grey) {
    const auto level = static_cast<int>(std::clamp(value + 0.5, 0.0, kClasses - 1.0));
    ++histogram.count[level];
    histogram.sum[level] += value;
  }
  const int one = second_extreme(histogram, 0, 1);
  const int other = second_extreme(histogram, kClasses - 1, -1);
  const auto [darkest, brightest] = std::minmax(one, other);
  const int lower = outer_level(histogram, darkest, brightest, 1);
  const int upper = outer_level(histogram, brightest, darkest, -1);
  const int depth = (upper - lower) / 2;
  return {analyse_half(histogram, lower, depth, 1), analyse_half(histogram, upper, depth, -1)};
}

}  // namespace sigmaray
