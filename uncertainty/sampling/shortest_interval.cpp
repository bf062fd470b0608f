#include "uncertainty/sampling/shortest_interval.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <memory>
#include <numeric>
#include <vector>

namespace sigmaray {
namespace {

// A radix sort, a byte at a time, on bits that are ordered like the numbers.
void sort_floats(std::span<float> values) {
  std::vector<float> other(values.size());
  std::span<float> spare = other;
  for (int shift = 0; shift < 32; shift += 8) {
    const auto digit = [shift](float value) {
      const auto bits = std::bit_cast<std::uint32_t>(value);
      return ((bits ^ ((0U - (bits >> 31)) | 0x80000000U)) >> shift) & 0xFFU;
    };
    std::array<std::size_t, 256> places{};
    for (const float value : values) ++places[digit(value)];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), std::size_t{0});
    for (const float value : values) spare[places[digit(value)]++] = value;
    std::swap(values, spare);
  }
}

}  // namespace

Interval shortest_interval(std::span<const float> values, double coverage) {
  const auto size = std::ssize(values);
  const auto held =
      std::clamp<std::ptrdiff_t>(std::llround(coverage * static_cast<double>(size)), 1, size - 1);
  // Only so many values at either end can bound the interval, and only they are sorted.
  const std::ptrdiff_t tail = size - held;
  const double middle = 1 - 2 * static_cast<double>(tail + 2) / static_cast<double>(size);
  const Interval cuts = middle > 0 ? central_interval(values, middle) : Interval{};
  const auto low = static_cast<float>(cuts.lower);
  const auto high = static_cast<float>(cuts.upper);
  const auto ends = std::make_unique_for_overwrite<float[]>(values.size());
  std::ptrdiff_t kept = 0;
  for (const float value : values) {
    ends[kept] = value;
    kept += static_cast<int>(value <= low) | static_cast<int>(value >= high);
  }
  sort_floats({ends.get(), static_cast<std::size_t>(kept)});
  const float* const top = &ends[kept - tail];
  Interval best{ends[0], top[0]};
  for (std::ptrdiff_t i = 1; i < tail; ++i) {
    if (top[i] - ends[i] < best.upper - best.lower) best = {ends[i], top[i]};
  }
  return best;
}

}  // namespace sigmaray
