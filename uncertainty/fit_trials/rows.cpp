#include "uncertainty/fit_trials/rows.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "uncertainty/fit_trials/rows.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sigmaray::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, 16>;

void combine(const float* rows, std::size_t width, const RowTerm* terms, std::size_t count,
             float constant, float* out) {
  const Floats d;
  const std::size_t lanes = hn::Lanes(d);
  for (std::size_t at = 0; at < width; at += 4 * lanes) {
    auto sum0 = hn::Set(d, constant), sum1 = sum0, sum2 = sum0, sum3 = sum0;
    for (std::size_t i = 0; i < count; ++i) {
      const float* row = rows + terms[i].row * width + at;
      const auto weight = hn::Set(d, terms[i].weight);
      sum0 = hn::MulAdd(weight, hn::LoadU(d, row), sum0);
      sum1 = hn::MulAdd(weight, hn::LoadU(d, row + lanes), sum1);
      sum2 = hn::MulAdd(weight, hn::LoadU(d, row + 2 * lanes), sum2);
      sum3 = hn::MulAdd(weight, hn::LoadU(d, row + 3 * lanes), sum3);
    }
    hn::StoreU(sum0, d, out + at);
    hn::StoreU(sum1, d, out + at + lanes);
    hn::StoreU(sum2, d, out + at + 2 * lanes);
    hn::StoreU(sum3, d, out + at + 3 * lanes);
  }
}

void range(const float* rows, std::size_t width, std::size_t count, float* out) {
  const Floats d;
  for (std::size_t at = 0; at < width; at += hn::Lanes(d)) {
    auto low = hn::LoadU(d, rows + at), high = low;
    for (std::size_t i = 1; i < count; ++i) {
      const auto value = hn::LoadU(d, rows + i * width + at);
      low = hn::Min(low, value);
      high = hn::Max(high, value);
    }
    hn::StoreU(hn::Sub(high, low), d, out + at);
  }
}

void length(const float* rows, std::size_t width, std::size_t count, float* out) {
  const Floats d;
  for (std::size_t at = 0; at < width; at += hn::Lanes(d)) {
    auto sum = hn::Zero(d);
    for (std::size_t i = 0; i < count; ++i) {
      const auto value = hn::LoadU(d, rows + i * width + at);
      sum = hn::MulAdd(value, value, sum);
    }
    hn::StoreU(hn::Sqrt(sum), d, out + at);
  }
}

void find_extremes(const float* rows, std::size_t width, const float* slopes, std::size_t count,
                   Extremes& extremes) {
  const Floats d;
  for (std::size_t at = 0; at < Extremes::kTrials; at += hn::Lanes(d)) {
    const auto x = hn::LoadU(d, &extremes.move_x[at]), y = hn::LoadU(d, &extremes.move_y[at]);
    auto low = hn::Set(d, hwy::HighestValue<float>()), high = hn::Neg(low);
    auto row = hn::Zero(d), lowest = row, highest = row;
    for (std::size_t i = 0; i < count; ++i) {
      auto value = hn::NegMulAdd(hn::Set(d, slopes[2 * i]), x, hn::LoadU(d, rows + i * width + at));
      value = hn::NegMulAdd(hn::Set(d, slopes[2 * i + 1]), y, value);
      lowest = hn::IfThenElse(hn::Lt(value, low), row, lowest);
      highest = hn::IfThenElse(hn::Gt(value, high), row, highest);
      low = hn::Min(low, value);
      high = hn::Max(high, value);
      row = hn::Add(row, hn::Set(d, 1));
    }
    hn::StoreU(lowest, d, &extremes.lowest[at]);
    hn::StoreU(highest, d, &extremes.highest[at]);
  }
}

}  // namespace sigmaray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sigmaray {

HWY_EXPORT(combine);
HWY_EXPORT(range);
HWY_EXPORT(length);
HWY_EXPORT(find_extremes);

void combine_rows(const float* rows, std::size_t width, std::span<const RowTerm> terms,
                  float constant, float* out) {
  HWY_DYNAMIC_DISPATCH(combine)(rows, width, terms.data(), terms.size(), constant, out);
}

void range_of_rows(const float* rows, std::size_t width, std::size_t count, float* out) {
  HWY_DYNAMIC_DISPATCH(range)(rows, width, count, out);
}

void length_of_rows(const float* rows, std::size_t width, std::size_t count, float* out) {
  HWY_DYNAMIC_DISPATCH(length)(rows, width, count, out);
}

void extremes_of_rows(const float* rows, std::size_t width, std::span<const float> slopes,
                      Extremes& extremes) {
  HWY_DYNAMIC_DISPATCH(find_extremes)(rows, width, slopes.data(), slopes.size() / 2, extremes);
}

}  // namespace sigmaray
#endif
