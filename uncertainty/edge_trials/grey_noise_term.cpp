#include "uncertainty/edge_trials/grey_noise_term.h"

#include <algorithm>
#include <array>
#include <vector>

#include "uncertainty/sampling/draws.h"
#include "uncertainty/sampling/quantiles.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "uncertainty/edge_trials/grey_noise_term.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each target.
#include <hwy/highway.h>

#ifndef SIGMARAY_RAY_NOISE_SAMPLE
#define SIGMARAY_RAY_NOISE_SAMPLE
namespace sigmaray {
namespace {

// In trial t its grey value is clean + sd * normals[t].
struct NoisySample {
  const float* normals;
  float clean;
  float sd;
  float weight;  // its share of the window's area, or the fit's sensitivity to it
};

}  // namespace
}  // namespace sigmaray
#endif

HWY_BEFORE_NAMESPACE();
namespace sigmaray::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// The kernels take two vectors of trials at a time, `a` and `b`, which share each sample's loads.
using Tag = hn::CappedTag<float, kTrialMultiple / 2>;
using Floats = hn::Vec<Tag>;

HWY_INLINE Floats all(double value) { return hn::Set(Tag(), static_cast<float>(value)); }

HWY_INLINE Floats grey(const NoisySample& sample, std::size_t trial) {
  const Tag d;
  return hn::MulAdd(hn::LoadU(d, sample.normals + trial), hn::Set(d, sample.sd),
                    hn::Set(d, sample.clean));
}

// read_window() for each trial, less the window's centre.
void threshold_shifts(const ThresholdWindow& window, std::span<const NoisySample> samples,
                      std::span<float> shifts) {
  const Tag d;
  const auto inner = samples.subspan(1, samples.size() - 2);
  const Floats first_share = all(window.first_share);
  const Floats last_share = all(window.last_share);
  const Floats length = all(window.area_to - window.area_from);
  const auto start_range = [&](std::size_t trial, Floats& min, Floats& max) HWY_ATTR {
    const Floats first = grey(inner.front(), trial);
    const Floats last = grey(inner.back(), trial);
    const Floats left =
        hn::MulAdd(first_share, hn::Sub(grey(samples.front(), trial), first), first);
    const Floats right = hn::MulAdd(last_share, hn::Sub(grey(samples.back(), trial), last), last);
    min = hn::Min(left, right);
    max = hn::Max(left, right);
  };
  const auto narrow = [](Floats& low, Floats& high) HWY_ATTR {
    const Floats inset = hn::MulSub(all(kClampShare), hn::Sub(high, low), all(kClampMargin));
    low = hn::Add(low, inset);
    high = hn::Sub(high, inset);
  };
  const auto shift = [&](Floats area, Floats low, Floats high) HWY_ATTR {
    const Floats middle = hn::Mul(all(0.5), hn::Add(low, high));
    return hn::Div(hn::MulSub(middle, length, area), hn::Sub(high, low));
  };
  for (std::size_t a = 0; a < shifts.size(); a += 2 * hn::Lanes(d)) {
    const std::size_t b = a + hn::Lanes(d);
    Floats low_a, high_a, low_b, high_b;
    start_range(a, low_a, high_a);
    start_range(b, low_b, high_b);
    for (const NoisySample& sample : inner) {
      const Floats grey_a = grey(sample, a);
      const Floats grey_b = grey(sample, b);
      low_a = hn::Min(low_a, grey_a);
      low_b = hn::Min(low_b, grey_b);
      high_a = hn::Max(high_a, grey_a);
      high_b = hn::Max(high_b, grey_b);
    }
    narrow(low_a, high_a);
    narrow(low_b, high_b);
    Floats area_a = hn::Zero(d);
    Floats area_b = hn::Zero(d);
    for (const NoisySample& sample : inner) {
      const Floats weight = hn::Set(d, sample.weight);
      area_a = hn::MulAdd(weight, hn::Min(hn::Max(grey(sample, a), low_a), high_a), area_a);
      area_b = hn::MulAdd(weight, hn::Min(hn::Max(grey(sample, b), low_b), high_b), area_b);
    }
    hn::StoreU(shift(area_a, low_a, high_a), d, &shifts[a]);
    hn::StoreU(shift(area_b, low_b, high_b), d, &shifts[b]);
  }
}

// The profile fit's first-order response to each trial's noise.
void fit_shifts(std::span<const NoisySample> samples, std::span<float> shifts) {
  const Tag d;
  for (std::size_t a = 0; a < shifts.size(); a += 2 * hn::Lanes(d)) {
    const std::size_t b = a + hn::Lanes(d);
    Floats shift_a = hn::Zero(d);
    Floats shift_b = hn::Zero(d);
    for (const NoisySample& sample : samples) {
      const Floats gain = hn::Set(d, sample.weight * sample.sd);
      shift_a = hn::MulAdd(gain, hn::LoadU(d, sample.normals + a), shift_a);
      shift_b = hn::MulAdd(gain, hn::LoadU(d, sample.normals + b), shift_b);
    }
    hn::StoreU(shift_a, d, &shifts[a]);
    hn::StoreU(shift_b, d, &shifts[b]);
  }
}

}  // namespace
}  // namespace sigmaray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sigmaray {
namespace {

HWY_EXPORT(threshold_shifts);
HWY_EXPORT(fit_shifts);

constexpr int kSlotBits = 12;
constexpr std::size_t kSlots = std::size_t{1} << kSlotBits;
constexpr std::size_t kSlotSize = 16;  // a cache line
constexpr std::size_t kPoolSize = kSlots * kSlotSize;
constexpr std::size_t kBlockTrials = 4096;
constexpr std::uint64_t kPoolStream = ~std::uint64_t{0} - 1;
constexpr double kMinTermPx = 1e-7;  // what single precision resolves

// Where a sample starts to read the pool. Each step permutes the slots, so no two samples meet.
std::size_t pool_offset(std::uint64_t key, std::size_t sample) {
  std::uint64_t slot = sample;
  for (int round = 0; round < 2; ++round, key >>= 32) {
    slot = (slot * (key | 1) + (key >> 16)) % kSlots;
    slot ^= slot >> (kSlotBits / 2);
  }
  return slot * kSlotSize;
}

void describe_samples(const RayEdge& edge, Criterion criterion, std::vector<NoisySample>& samples) {
  // Greys about zero keep the most digits.
  const double middle = (edge.clean.front() + edge.clean.back()) / 2;
  samples.clear();
  for (int i = 0; i < std::ssize(edge.clean); ++i) {
    const double weight = criterion == Criterion::kProfileFit
                              ? edge.sensitivity[i]
                              : edge.threshold.window.area_weight(i);
    samples.push_back({nullptr, static_cast<float>(edge.clean[i] - middle),
                       static_cast<float>(edge.sd[i]), static_cast<float>(weight)});
  }
}

}  // namespace

struct NormalPool::Storage {
  alignas(kSlotSize * sizeof(float)) std::array<float, kPoolSize + kBlockTrials> values;
};

NormalPool::NormalPool(std::uint64_t seed) : seed_(seed) {
  auto storage = std::make_shared<Storage>();
  const std::span<float> ring(storage->values.data(), kPoolSize);
  draw_normals(subkey(seed, kPoolStream), 0, ring);
  // All rays read this pool, so its own sampling error in mean and spread would not average out.
  const Moments moments = moments_of(ring);
  const double scale = 1 / moments.sd;
  for (float& value : ring) value = static_cast<float>((value - moments.mean) * scale);
  std::copy_n(ring.begin(), kBlockTrials, storage->values.begin() + kPoolSize);
  storage_ = std::move(storage);
}

std::span<const float> NormalPool::values() const { return storage_->values; }

double grey_noise_term_px(const RayEdge& edge, Criterion criterion, const NormalPool& normals,
                          std::uint64_t stream, int trials) {
  HWY_ASSERT(edge.status == RayStatus::kOk && edge.clean.size() <= kSlots && trials >= 2);
  thread_local std::vector<NoisySample> samples;
  thread_local std::vector<float> shifts;
  describe_samples(edge, criterion, samples);
  shifts.resize(padded_trials(trials));
  const std::uint64_t ray_key = subkey(normals.seed(), stream);
  for (std::size_t first = 0; first < shifts.size(); first += kBlockTrials) {
    const std::uint64_t key = subkey(ray_key, first);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      samples[i].normals = &normals.values()[pool_offset(key, i)];
    }
    const std::span<float> block(&shifts[first], std::min(kBlockTrials, shifts.size() - first));
    if (criterion == Criterion::kProfileFit) {
      HWY_DYNAMIC_DISPATCH(fit_shifts)(samples, block);
    } else {
      HWY_DYNAMIC_DISPATCH(threshold_shifts)(edge.threshold.window, samples, block);
    }
  }
  const Interval interval = central_interval(std::span(shifts).first(trials), kRayCoverage);
  const double feedback = criterion == Criterion::kProfileFit ? 1 : edge.threshold.feedback;
  const double term = (interval.upper - interval.lower) / kRayWidthInSd;
  return std::max(term * feedback * edge.profile.step_px(), kMinTermPx);
}

}  // namespace sigmaray
#endif
