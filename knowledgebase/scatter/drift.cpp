#include "knowledgebase/scatter/drift.h"

#include <algorithm>

#include "core/statistics.h"
#include "core/transformed.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMaxMoves = 20;

// In standard errors. With few frames the scatter itself is uncertain.
// A convention, with which fewer than 1 in 100 shaking sessions show a move or drift.
double significant(std::size_t frames) { return 4 + 20.0 / static_cast<double>(frames); }

struct Step {
  std::size_t frame = 0;
  double score = 0;
};

// The change at `frame` that lasts, unlike a jolt: between the medians of a few frames either side.
double lasting_change(std::span<const MotionVector> common, std::size_t k, std::size_t frame) {
  constexpr std::size_t kFrames = 7;
  const auto level = [k](std::span<const MotionVector> frames) {
    return median(transformed(frames, [k](const MotionVector& each) { return each[k]; }));
  };
  return level(common.subspan(frame, std::min(kFrames, common.size() - frame))) -
         level(common.first(frame).last(std::min(kFrames, frame)));
}

// The clearest step in one coordinate of frames [first, last).
Step clearest_step(std::span<const MotionVector> common, std::size_t k, std::size_t first,
                   std::size_t last, double sd) {
  double total = 0;
  for (std::size_t frame = first; frame < last; ++frame) total += common[frame][k];
  Step best;
  double sum = 0;
  for (std::size_t frame = first + 1; frame < last; ++frame) {
    sum += common[frame - 1][k];
    const auto before = static_cast<double>(frame - first);
    const auto after = static_cast<double>(last - frame);
    const double step = (total - sum) / after - sum / before;
    const double jump = std::copysign(1, step) * (common[frame][k] - common[frame - 1][k]);
    const double score = std::abs(step) / (sd * std::sqrt(1 / before + 1 / after));
    const bool sudden = jump > significant(common.size()) * sd && jump > std::abs(step) / 2;
    if (!sudden || score <= best.score) continue;
    const double lasting = lasting_change(common.subspan(first, last - first), k, frame - first);
    if (std::copysign(1, step) * lasting > jump / 3) best = {frame, score};
  }
  return best;
}

}  // namespace

std::vector<std::size_t> find_moves(std::span<const MotionVector> common) {
  MotionVector sds{};
  for (std::size_t k = 0; k < kMotions; ++k) {
    std::vector<double> jumps(common.size() - 1);
    for (std::size_t i = 0; i < jumps.size(); ++i)
      jumps[i] = std::abs(common[i + 1][k] - common[i][k]);
    sds[k] = std::max(1.0, kSdPerMad * median(jumps) / std::numbers::sqrt2);  // noise alone gives 1
  }
  std::vector<std::size_t> bounds{0, common.size()};
  for (std::size_t b = 1; b < bounds.size() && bounds.size() < kMaxMoves + 2;) {
    Step best;
    for (std::size_t k = 0; k < kMotions; ++k) {
      const Step step = clearest_step(common, k, bounds[b - 1], bounds[b], sds[k]);
      if (step.score > best.score) best = step;
    }
    if (best.score > 1.5 * significant(common.size())) {
      bounds.insert(bounds.begin() + static_cast<std::ptrdiff_t>(b), best.frame);
    } else {
      ++b;
    }
  }
  return {bounds.begin() + 1, bounds.end() - 1};
}

std::optional<MotionVector> find_drift(std::span<const MotionVector> common,
                                       std::span<const std::size_t> cuts) {
  std::vector<double> times;  // from the middle of each stretch
  for (std::size_t b = 0; b <= cuts.size(); ++b) {
    const std::size_t count = (b < cuts.size() ? cuts[b] : common.size()) - times.size();
    for (std::size_t i = 0; i < count; ++i) times.push_back(i - (count - 1) / 2.0);
  }
  const double freedom = static_cast<double>(common.size() - cuts.size()) - 2;
  double spread = 0;
  for (const double time : times) spread += square(time);
  if (freedom < 1 || spread == 0) return std::nullopt;

  MotionVector total{};
  bool clear = false;
  for (std::size_t k = 0; k < kMotions; ++k) {
    double slope = 0;
    double all = 0;
    for (std::size_t frame = 0; frame < common.size(); ++frame) {
      slope += times[frame] * common[frame][k] / spread;
      all += square(common[frame][k]);
    }
    const double explained = square(slope) * spread;
    clear |= explained > square(significant(common.size())) * (all - explained) / freedom;
    total[k] = slope * static_cast<double>(common.size() - 1);
  }
  if (!clear) return std::nullopt;
  return total;
}

}  // namespace sigmaray
