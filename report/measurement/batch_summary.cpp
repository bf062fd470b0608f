#include "report/measurement/batch_summary.h"

#include <algorithm>

namespace sigmaray {
namespace {

void add_to_series(CharacteristicSeries& series, const CharacteristicResult& characteristic) {
  const Verdict verdict = characteristic.verdict();
  series.verdicts.add(verdict);
  TrendBin one{.failed = verdict == Verdict::kFailed,
               .undecided = verdict == Verdict::kUndecided,
               .nonconforming = verdict == Verdict::kNonconforming};
  if (characteristic.ok()) {
    const Estimate& estimate = characteristic.estimate;
    one.values = {estimate.value, estimate.value};
    one.intervals = {std::min(estimate.lower, estimate.value),
                     std::max(estimate.upper, estimate.value)};
    const double step = estimate.value - series.mean;
    series.mean += step / static_cast<double>(++series.count);
    series.squares += step * (estimate.value - series.mean);
    series.largest_expanded = std::max(series.largest_expanded, estimate.expanded);
  }
  series.all.merge(one);
  series.trend.back().merge(one);
}

}  // namespace

Verdict VerdictCounts::gravest() const {
  std::size_t index = counts_.size() - 1;
  while (index > 0 && counts_.at(index) == 0) --index;
  return static_cast<Verdict>(index);
}

void TrendBin::merge(const TrendBin& other) {
  const auto hull = [](Interval a, Interval b) {
    return Interval{std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
  };
  values = hull(values, other.values);
  intervals = hull(intervals, other.intervals);
  failed |= other.failed;
  undecided |= other.undecided;
  nonconforming |= other.nonconforming;
}

BatchSummary::BatchSummary(const std::vector<CharacteristicPlan>& characteristics) {
  for (const CharacteristicPlan& plan : characteristics) series_.push_back({.plan = plan});
}

void BatchSummary::add(const Result& result) {
  if (count_ == kMaxBins * per_bin_) halve_trends();
  const CharacteristicResult unread;
  for (std::size_t i = 0; i < series_.size(); ++i) {
    series_[i].trend.resize(count_ / per_bin_ + 1);
    add_to_series(series_[i],
                  i < result.characteristics.size() ? result.characteristics[i] : unread);
  }
  parts_.add(result.verdict());
  ++count_;
}

void BatchSummary::halve_trends() {
  for (CharacteristicSeries& series : series_) {
    for (std::size_t i = 0; i < kMaxBins / 2; ++i) {
      series.trend[i] = series.trend[2 * i];
      series.trend[i].merge(series.trend[2 * i + 1]);
    }
    series.trend.resize(kMaxBins / 2);
  }
  per_bin_ *= 2;
}

}  // namespace sigmaray
