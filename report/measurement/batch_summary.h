// What a batch of results comes to, in memory that does not grow with the batch.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "inspection/result.h"
#include "uncertainty/sampling/quantiles.h"

namespace sigmaray {

class VerdictCounts {
 public:
  void add(Verdict verdict) { ++counts_.at(static_cast<std::size_t>(verdict)); }
  std::size_t of(Verdict verdict) const { return counts_.at(static_cast<std::size_t>(verdict)); }
  Verdict gravest() const;

 private:
  std::array<std::size_t, 5> counts_{};
};

// Successive measurements. Its ranges are inverted while it holds no value.
struct TrendBin {
  Interval values{HUGE_VAL, -HUGE_VAL};
  Interval intervals{HUGE_VAL, -HUGE_VAL};
  bool failed = false;
  bool undecided = false;
  bool nonconforming = false;

  void merge(const TrendBin& other);
};

// The figures are of the `count` values that were measured.
struct CharacteristicSeries {
  CharacteristicPlan plan;
  VerdictCounts verdicts;
  std::size_t count = 0;
  double mean = 0;
  double squares = 0;  // of the deviations from the mean
  double largest_expanded = 0;
  TrendBin all;
  std::vector<TrendBin> trend;
};

class BatchSummary {
 public:
  static constexpr std::size_t kMaxBins = 120;

  explicit BatchSummary(const std::vector<CharacteristicPlan>& characteristics);

  // Of the plan with those characteristics. An unreadable image fails them all.
  void add(const Result& result);

  std::size_t count() const { return count_; }
  std::size_t per_bin() const { return per_bin_; }
  const VerdictCounts& parts() const { return parts_; }
  const std::vector<CharacteristicSeries>& series() const { return series_; }

 private:
  void halve_trends();

  std::size_t count_ = 0;
  std::size_t per_bin_ = 1;
  VerdictCounts parts_;
  std::vector<CharacteristicSeries> series_;
};

}  // namespace sigmaray
