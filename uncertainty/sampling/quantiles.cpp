#include "uncertainty/sampling/quantiles.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <memory>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "uncertainty/sampling/quantiles.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each target.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sigmaray::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, 16>;
using Values = std::span<const float>;

constexpr float kInfinity = std::numeric_limits<float>::infinity();
constexpr std::size_t kFewValues = 8;
constexpr int kMaxPartitions = 64;
constexpr std::size_t kSampleSize = 512;  // the values from which the tails' cuts are guessed

#if HWY_MAX_BYTES == 16 || HWY_MAX_BYTES == 32
// For each mask, its set lanes in order. Highway 1.0 has such a table too, but builds it on the
// stack in every call, which is ten times slower.
alignas(32) constexpr auto kSetLanes = [] {
  constexpr int kLanes = HWY_MAX_BYTES / sizeof(float);
  std::array<std::array<std::int32_t, kLanes>, 1 << kLanes> table{};
  for (unsigned mask = 0; mask < table.size(); ++mask) {
    for (unsigned rest = mask, i = 0; rest != 0; rest &= rest - 1) {
      table[mask][i++] = std::countr_zero(rest);
    }
  }
  return table;
}();

HWY_INLINE hn::Vec<Tag> compress(hn::Vec<Tag> v, hn::Mask<Tag> mask) {
  std::uint8_t bits[8];
  hn::StoreMaskBits(Tag(), mask, bits);
  return hn::TableLookupLanes(v, hn::SetTableIndices(Tag(), kSetLanes[bits[0]].data()));
}
#else
HWY_INLINE hn::Vec<Tag> compress(hn::Vec<Tag> v, hn::Mask<Tag> mask) {
  return hn::Compress(v, mask);
}
#endif

// Copies the values below `low` or above `high`. `out` may be the values' own storage.
Values keep_outside(Values values, float low, float high, float* out) {
  const Tag d;
  std::size_t kept = 0;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= values.size(); i += hn::Lanes(d)) {
    const auto v = hn::LoadU(d, &values[i]);
    const auto outside = hn::Or(hn::Lt(v, hn::Set(d, low)), hn::Gt(v, hn::Set(d, high)));
    hn::StoreU(compress(v, outside), d, out + kept);
    kept += hn::CountTrue(d, outside);
  }
  for (; i < values.size(); ++i) {
    const float value = values[i];
    out[kept] = value;
    kept += static_cast<std::size_t>(value < low) | static_cast<std::size_t>(value > high);
  }
  return {out, kept};
}

std::size_t count_below(Values values, float limit) {
  const Tag d;
  std::size_t count = 0;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= values.size(); i += hn::Lanes(d)) {
    count += hn::CountTrue(d, hn::Lt(hn::LoadU(d, &values[i]), hn::Set(d, limit)));
  }
  for (; i < values.size(); ++i) count += values[i] < limit;
  return count;
}

// The sorted values at `place`, counted from 0 and interpolated: a quickselect that keeps one side.
double value_at(Values values, double place, float* scratch) {
  auto rank = static_cast<std::size_t>(place);
  const double share = place - rank;
  float next = kInfinity;  // the least value dropped from the top
  for (int pass = 0; pass < kMaxPartitions && values.size() > kFewValues; ++pass) {
    const auto [least, most] = std::minmax(values.front(), values.back());
    const float pivot = std::clamp(values[values.size() / 2], least, most);
    if (rank < count_below(values, pivot)) {
      values = keep_outside(values, pivot, kInfinity, scratch);
      next = pivot;
      continue;
    }
    const Values above = keep_outside(values, -kInfinity, pivot, scratch);
    const std::size_t dropped = values.size() - above.size();
    if (rank + 1 < dropped || (rank < dropped && share == 0)) return pivot;
    if (rank < dropped) {
      for (const float value : above) next = std::min(next, value);
      return std::lerp(double{pivot}, double{next}, share);
    }
    rank -= dropped;
    values = above;
  }
  if (values.data() != scratch) std::copy(values.begin(), values.end(), scratch);
  std::nth_element(scratch, scratch + rank, scratch + values.size());
  if (share == 0) return scratch[rank];
  for (std::size_t i = rank + 1; i < values.size(); ++i) next = std::min(next, scratch[i]);
  return std::lerp(double{scratch[rank]}, double{next}, share);
}

// The sorted values at `place` from either end. `tails` and `scratch` have room for all values.
Interval both_ends(Values values, double place, float* tails, float* scratch) {
  // The cuts lie three standard errors inside the wanted share of a sample.
  const double expected = (place + 2) / values.size() * kSampleSize;
  const double cut = std::ceil(expected + 3 * std::sqrt(expected)) + 2;
  if (values.size() >= 4 * kSampleSize && cut < kSampleSize / 4.0) {
    const Values sample = values.first(kSampleSize);
    const auto low = static_cast<float>(value_at(sample, cut, scratch));
    const auto high = static_cast<float>(value_at(sample, kSampleSize - 1 - cut, scratch));
    const Values outside = keep_outside(values, low, high, tails);
    const std::size_t below = count_below(outside, low);
    if (std::min(below, outside.size() - below) >= place + 1) values = outside;
  }
  return {value_at(values, place, scratch), value_at(values, values.size() - 1 - place, scratch)};
}

double magnitude_at(Values values, double place, float* scratch) {
  const Tag d;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= values.size(); i += hn::Lanes(d)) {
    hn::StoreU(hn::Abs(hn::LoadU(d, &values[i])), d, scratch + i);
  }
  for (; i < values.size(); ++i) scratch[i] = std::abs(values[i]);
  return value_at({scratch, values.size()}, place, scratch);
}

// Sums run in double and about the first value, so that a large mean costs no digits.
Moments moments(Values values) {
  const hn::ScalableTag<double> d;
  const hn::Rebind<float, decltype(d)> floats;
  const double origin = values[0];
  auto sums = hn::Zero(d);
  auto squares = hn::Zero(d);
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= values.size(); i += hn::Lanes(d)) {
    const auto v = hn::Sub(hn::PromoteTo(d, hn::LoadU(floats, &values[i])), hn::Set(d, origin));
    sums = hn::Add(sums, v);
    squares = hn::MulAdd(v, v, squares);
  }
  double sum = hn::GetLane(hn::SumOfLanes(d, sums));
  double square_sum = hn::GetLane(hn::SumOfLanes(d, squares));
  for (; i < values.size(); ++i) {
    sum += values[i] - origin;
    square_sum += (values[i] - origin) * (values[i] - origin);
  }
  const double count = values.size();
  return {origin + sum / count,
          std::sqrt(std::max(0.0, square_sum - sum * sum / count) / (count - 1))};
}

}  // namespace
}  // namespace sigmaray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sigmaray {
namespace {

HWY_EXPORT(both_ends);
HWY_EXPORT(magnitude_at);
HWY_EXPORT(moments);

// Left uninitialised, so that only the part in use takes up memory.
float* thread_scratch(std::size_t size) {
  thread_local std::unique_ptr<float[]> storage;
  thread_local std::size_t capacity = 0;
  if (size > capacity) {
    storage = std::make_unique_for_overwrite<float[]>(size);
    capacity = size;
  }
  return storage.get();
}

}  // namespace

Moments moments_of(std::span<const float> values) { return HWY_DYNAMIC_DISPATCH(moments)(values); }

Interval central_interval(std::span<const float> values, double coverage) {
  const double count = values.size();
  const double place = std::clamp((1 - coverage) / 2 * count - 0.5, 0.0, (count - 1) / 2);
  float* const scratch = thread_scratch(2 * values.size());
  return HWY_DYNAMIC_DISPATCH(both_ends)(values, place, scratch + values.size(), scratch);
}

double symmetric_half_width(std::span<const float> values, double coverage) {
  constexpr double kRounding = 1e-7;  // keeps a whole product from counting one value more
  const double count = values.size();
  const double within = std::clamp(std::ceil(coverage * count - kRounding), 1.0, count);
  return HWY_DYNAMIC_DISPATCH(magnitude_at)(values, within - 1, thread_scratch(values.size()));
}

}  // namespace sigmaray
#endif
