#include "inspection/sensor/clip_levels.h"

#include <algorithm>

#include "inspection/sensor/flanks.h"

namespace sigmaray {
namespace {

using Runs = std::span<const EdgeRun>;

constexpr std::ptrdiff_t kMinRuns = 5;
constexpr double kMinClipContrast = 16;  // in camera levels

// Among the runs' outermost bright pixels.
int outermost_quantile(Runs runs, double share) {
  std::vector<int> values;
  values.reserve(runs.size());
  for (const EdgeRun run : runs) values.push_back(run.back());
  const auto nth = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, nth);
  return *nth;
}

std::ptrdiff_t count_within(Runs runs, double low, double high) {
  std::ptrdiff_t count = 0;
  for (const EdgeRun run : runs)
    count += std::ranges::count_if(run, [&](int value) { return value >= low && value <= high; });
  return count;
}

// Noise that reaches well below the limit, but piles up on it.
bool noise_is_cut(Runs runs, int limit, int quantum) {
  std::ptrdiff_t at_limit = 0;
  std::ptrdiff_t just_below = 0;
  std::ptrdiff_t falling = 0;
  for (const EdgeRun run : runs) {
    const int gap = limit - run.back();
    at_limit += gap == 0 ? 1 : 0;
    just_below += gap > 0 && 2 * gap < 3 * quantum ? 1 : 0;
    falling += 2 * gap >= 3 * quantum && run[run.size() - 2] == limit ? 1 : 0;
  }
  return 4 * at_limit > std::ssize(runs) && at_limit > 3 * just_below &&
         falling >= std::max(kMinRuns, at_limit / 20);
}

// In the last 5 % below the limit, a Gaussian blur has 0.7 times the pixels of the slope. One that
// is clipped at 1.03 times the exposure has 0.3.
bool meets_in_corner(Runs runs, const Flanks& flanks, int limit, int quantum) {
  const double band = std::max(0.05 * flanks.contrast, 2.0 * quantum);
  double slope = 0;
  for (const EdgeRun run : runs) {
    const double fifth = (limit - plateau_level(run)) / 5;
    slope += static_cast<double>(count_within({&run, 1}, limit - 4 * fifth, limit - fifth));
  }
  return static_cast<double>(count_within(runs, limit - band, limit - 1)) < 0.3 * slope;
}

// A very sharp or a defocused edge has a corner too, but at both ends. Light brings noise, so a
// bright plateau that is quieter than the dark one needs little more proof; a quiet dark one does.
bool corner_is_clipping(const Flanks& flanks, int quantum, bool at_black) {
  const double other_sd = flanks.dark.noise_sd / quantum;
  const bool other_is_noisy = other_sd >= 0.5;
  constexpr double kNoDarkIsSoQuiet = 16;  // beside a bright plateau's noise of so many levels
  if (!flanks.evenly_sampled()) return at_black ? other_sd >= kNoDarkIsSoQuiet : other_is_noisy;
  if (at_black) return other_is_noisy && flanks.bright_is_cut(0.9);
  return other_is_noisy ? flanks.bright.gentleness() < flanks.dark.gentleness()
                        : flanks.bright_is_cut(0.9);
}

// One value that the plateau holds, and only stray pixels pass.
std::optional<int> sharp_limit(Runs runs, int quantum, bool at_black) {
  const int limit = outermost_quantile(runs, 0.98);
  std::vector<EdgeRun> held;
  for (const EdgeRun run : runs) {
    if (run.back() == limit && run[run.size() - 2] == limit) held.push_back(run);
  }
  if (std::ssize(held) < std::max(kMinRuns, std::ssize(runs) / 20) ||
      50 * count_within(runs, limit + 1, HUGE_VAL) > count_within(runs, limit, limit))
    return std::nullopt;
  const Flanks flanks = flanks_of(held);
  if (flanks.contrast < kMinClipContrast * quantum) return std::nullopt;
  if (noise_is_cut(runs, limit, quantum) || (meets_in_corner(held, flanks, limit, quantum) &&
                                             corner_is_clipping(flanks, quantum, at_black)))
    return limit;
  return std::nullopt;
}

// The lower end of a plateau that was clipped and then given a pattern or some noise. Collimated
// light makes a like corner, but overshoots; a half shadow lengthens the bright slope.
std::optional<int> blurred_ceiling(Runs runs, Levels levels, Transfer transfer) {
  constexpr double kMaxGentleness = 0.75;    // overexposed 1.1 times
  constexpr double kMaxOvershoot = 0.01;     // a flat field slopes by less over a run
  constexpr double kMaxPlateauNoise = 0.02;  // more reaches into the tail, which starts at 4 %
  const int top = outermost_quantile(runs, 0.9);
  std::vector<EdgeRun> brightest;
  for (const EdgeRun run : runs) {
    if (4 * run.back() >= 3 * top) brightest.push_back(run);
  }
  const Flanks flanks = flanks_of(brightest, transfer, levels.white);
  if (flanks.contrast < kMinClipContrast * levels.quantum || !flanks.evenly_sampled() ||
      flanks.bright.noise_sd > kMaxPlateauNoise * flanks.contrast ||
      flanks.bright.gentleness() > kMaxGentleness || !flanks.bright_is_cut(0.7) ||
      flanks.bright.slope > flanks.dark.slope || overshoot_of(brightest, flanks) > kMaxOvershoot)
    return std::nullopt;
  return outermost_quantile(brightest, 0.02) - static_cast<int>(flanks.bright.noise_sd);
}

}  // namespace

std::optional<int> silent_ceiling(const CameraNoise& noise, Levels image) {
  if (noise.source == NoiseSource::kSingleImage) return std::nullopt;
  const std::vector<NoiseKnot>& knots = noise.curve.knots;
  const double level = noise.levels.quantum;
  // Over the upper half of the values, a gamma of 2.4 lowers the variance 7 times at most.
  constexpr double kMinFall = 12;
  double loudest = 0;
  for (const NoiseKnot& knot : knots) {
    if (2 * knot.value >= knots.back().value) loudest = std::max(loudest, knot.variance);
  }
  const auto is_live = [&](const NoiseKnot& knot) { return kMinFall * knot.variance > loudest; };
  const auto first = std::find_if(knots.rbegin(), knots.rend(), is_live).base();
  if (loudest < square(level) || first == knots.end() || knots.back().variance > square(level) / 4)
    return std::nullopt;
  const double pattern = noise.floor.knots.empty() ? 0 : noise.floor.variance_at(first->value);
  return static_cast<int>((first->value - 3 * std::sqrt(pattern)) * image.quantum / level);
}

ClipLevels find_clip_levels(const ImageView& image, Transfer transfer,
                            std::span<const Contour> contours) {
  ClipLevels clip;
  EdgeRuns runs(image, contours);
  if (std::ssize(runs.all()) < kMinRuns) return clip;
  const Levels levels = image.levels;
  if (outermost_quantile(runs.all(), 0.9) < levels.white) {
    std::optional<int> ceiling = sharp_limit(runs.all(), levels.quantum, false);
    if (!ceiling) ceiling = blurred_ceiling(runs.all(), levels, transfer);
    clip.ceiling = ceiling.value_or(clip.ceiling);
  }
  runs.mirror();
  clip.floor = -sharp_limit(runs.all(), levels.quantum, true).value_or(0);
  return clip;
}

}  // namespace sigmaray
