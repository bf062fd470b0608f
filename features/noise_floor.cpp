#include "features/noise_floor.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "features/noise_patches.h"
#include "features/noise_pool.h"

namespace sigmaray {
namespace noise {
namespace {

struct FlatPool : Pool {
  double shape_ratio = 0;  // over the variance; white noise gives about a half
};

// The most that noise gives. Correlation moves a patch's variance into its shape.
double shape_ratio_of_noise(const NoiseCurve& curve) {
  return 1 / square((1 - std::clamp(curve.correlation_x, 0.0, 0.7)) *
                    (1 - std::clamp(curve.correlation_y, 0.0, 0.7)));
}

// The flattest third of patches that are of like level.
FlatPool flattest_of(std::vector<Patch>& patches) {
  const auto end = patches.begin() + std::ssize(patches) / 3;
  std::ranges::nth_element(patches, end, {}, &Patch::shape);
  FlatPool pool;
  double shape_sum = 0;
  for (const Patch& patch : std::span(patches.begin(), end)) {
    pool.add(patch.level, patch.variance, Patch::kDof);
    shape_sum += patch.shape * Patch::kDof;
  }
  pool.shape_ratio = shape_sum / pool.variance_sum;
  return pool;
}

// In camera levels.
std::vector<FlatPool> floor_pools(const ImageView& image, std::span<const Vec2> places, int count) {
  constexpr int kLevels = 8;
  // Their flattest third gives a standard deviation to 7 %.
  constexpr std::size_t kMinPatches = 18;
  std::vector<Patch> patches = usable_patches(image, places, count);
  std::erase_if(patches, [](const Patch& patch) { return patch.variance == 0; });  // painted
  if (patches.empty()) return {};
  const auto [darkest, brightest] = std::ranges::minmax(patches, {}, &Patch::level);
  const double width = std::max((brightest.level - darkest.level) / (kLevels - 0.5), 8.0);
  std::array<std::vector<Patch>, kLevels> bins;
  for (const Patch& patch : patches) {
    bins[static_cast<std::size_t>((patch.level - darkest.level) / width)].push_back(patch);
  }
  std::vector<FlatPool> pools;
  for (std::vector<Patch>& bin : bins) {
    if (bin.size() < kMinPatches) continue;
    const FlatPool pool = flattest_of(bin);
    if (!near_clipping(pool.level(), pool.variance(), white_level(image.levels)))
      pools.push_back(pool);
  }
  return pools;
}

}  // namespace
}  // namespace noise

NoiseCurve noise_floor(const ImageView& image, const NoiseCurve& noise) {
  constexpr int kPatches = 4000;
  // A convention, as are the factors in noise_rise().
  constexpr double kMaxShape = 3;  // over that of noise; beyond it lie the edges
  std::vector<noise::Pool> flat;
  for (const noise::FlatPool& pool : noise::floor_pools(image, {}, kPatches)) {
    if (pool.shape_ratio <= kMaxShape * noise::shape_ratio_of_noise(noise)) flat.push_back(pool);
  }
  return noise::in_stored_values(noise::curve_through(flat), image.levels);
}

// One level that is as quiet as ever clears the image. Otherwise one must look like noise.
std::optional<double> noise_rise(const NoiseCurve& noise, const NoiseCurve& floor,
                                 const ImageView& image, std::span<const Vec2> places) {
  constexpr int kPatches = 256;
  // Both in variance. A quarter more lowers a coverage of 95 % to 92 % at worst. Where no floor is
  // known, the sensor's fixed pattern may exceed its noise, as it does in the dark on some.
  constexpr double kLeeway = 1.25;
  constexpr double kLeewayForPattern = 2.5;
  constexpr double kMaxTexture = 3;  // a floor so far above the noise would hide a rise
  const int quantum = image.levels.quantum;
  std::optional<double> least;
  for (const noise::FlatPool& pool : noise::floor_pools(image, places, kPatches)) {
    const double value = pool.level() * quantum;
    const bool known = !floor.knots.empty() && !floor.is_extrapolated(value);
    const double usual = (known ? floor : noise).variance_at(value) / square(quantum);
    const double ratio = pool.variance() / std::max(usual, noise::kMinExpectedVariance);
    const double certain = ratio / (1 + 3 * std::sqrt(2 / pool.dof));
    if (certain <= (floor.knots.empty() ? kLeewayForPattern : kLeeway)) {
      if (known && floor.variance_at(value) > kMaxTexture * noise.variance_at(value)) continue;
      return std::nullopt;
    }
    if (known ? pool.shape_ratio <= noise::shape_ratio_of_noise(noise)
              : pool.shape_ratio <= 1 && certain > kLeewayForPattern) {
      least = std::min(std::sqrt(ratio), least.value_or(ratio));
    }
  }
  return least;
}

}  // namespace sigmaray
