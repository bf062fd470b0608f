#include "inspection/sensor/flanks.h"

#include <algorithm>

namespace sigmaray {
namespace {

// Shares of the contrast.
constexpr double kTailStart = 0.04;
constexpr double kTailEnd = 0.2;
constexpr double kLatestTailStart = 0.1;

double bend_variance(EdgeRun plateau) {
  return square(1.0 * plateau[0] - 2 * plateau[1] + plateau[2]) / 6;
}

void count_bands(EdgeRun run, double tail_start, const auto& light_of, Flanks& flanks) {
  const double dark = light_of(plateau_level(run));
  const double contrast = light_of(plateau_level(run.last(kPlateauPixels))) - dark;
  if (!(contrast > 0)) return;
  const double per_light = 1 / contrast;
  for (const int value : run.subspan(kPlateauPixels, run.size() - 2 * kPlateauPixels)) {
    const double share = (light_of(value) - dark) * per_light;
    const double from_plateau = std::min(share, 1 - share);
    if (from_plateau < tail_start) continue;
    Flanks::Side& side = share < 0.5 ? flanks.dark : flanks.bright;
    ++(from_plateau <= kTailEnd ? side.tail : side.slope);
  }
}

void count_phase(EdgeRun run, Flanks& flanks) {
  const double middle = (plateau_level(run) + plateau_level(run.last(kPlateauPixels))) / 2;
  const auto before =
      std::ranges::adjacent_find(run, [&](int a, int b) { return a <= middle && b > middle; });
  if (before == run.end()) return;
  const double phase = (middle - before[0]) / (before[1] - before[0]);
  ++flanks.phases[static_cast<std::size_t>(phase * static_cast<double>(flanks.phases.size()))];
}

}  // namespace

bool Flanks::evenly_sampled() const {
  return readable && 5 * std::ranges::min(phases) > std::ranges::max(phases);
}

// Evenly spread runs scatter far less than random counts, so two of their deviations are ample.
bool Flanks::bright_is_cut(double share) const {
  const double expected = dark.gentleness() * bright.slope;
  return bright.tail < share * expected &&
         expected - bright.tail > 2 * std::sqrt(expected + bright.tail);
}

Flanks flanks_of(std::span<const EdgeRun> runs, Transfer transfer, int white) {
  Flanks flanks;
  const double weight = 1 / static_cast<double>(runs.size());
  for (const EdgeRun run : runs) {
    flanks.contrast += weight * (plateau_level(run.last(kPlateauPixels)) - plateau_level(run));
    flanks.dark.noise_sd += weight * bend_variance(run);
    flanks.bright.noise_sd += weight * bend_variance(run.last(kPlateauPixels));
  }
  for (double* sd : {&flanks.dark.noise_sd, &flanks.bright.noise_sd}) *sd = std::sqrt(*sd);
  const double noise = 3 * std::max(flanks.dark.noise_sd, flanks.bright.noise_sd);
  if (!(noise < kLatestTailStart * flanks.contrast)) return flanks;
  const double tail_start = std::max(kTailStart, noise / flanks.contrast);
  const auto light_of = [&](double value) {
    return transfer.linear() ? value : transfer.light(value / white);
  };
  for (const EdgeRun run : runs) {
    count_bands(run, tail_start, light_of, flanks);
    count_phase(run, flanks);
  }
  flanks.readable = flanks.dark.slope > 0 && flanks.bright.slope > 0;
  return flanks;
}

double overshoot_of(std::span<const EdgeRun> runs, const Flanks& flanks) {
  std::array<double, 4> sums{};
  for (const EdgeRun run : runs) {
    const double plateau = plateau_level(run.last(kPlateauPixels));
    const double near = plateau - kTailEnd * flanks.contrast;
    const auto first = std::ranges::find_if(run, [&](int value) { return value >= near; });
    for (int k = 0; k < std::ssize(sums) && k + 1 < run.end() - first; ++k)
      sums[k] += first[k + 1] - plateau;
  }
  const auto count = static_cast<double>(runs.size());
  const double chance = 3 * flanks.bright.noise_sd / std::sqrt(count);
  return (std::ranges::max(sums) / count - chance) / flanks.contrast;
}

}  // namespace sigmaray
