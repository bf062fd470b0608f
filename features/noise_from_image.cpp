// Small patches give the noise at each level. Wide ones tell how much of it they miss because
// neighbouring pixels are correlated.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "core/statistics.h"
#include "features/noise_estimate.h"
#include "features/noise_patches.h"
#include "features/noise_pool.h"

namespace sigmaray {
namespace noise {
namespace {

struct Effort {
  int patches = 0;
  int wide_patches = 0;
};
// They bound the time; the full effort gives a standard deviation to 1 %.
constexpr Effort kRough{128, 10};
constexpr Effort kFull{320, 32};
// These give a standard deviation to 6 % and to 2 %.
constexpr double kSolidPatchDof = 8 * Patch::kDof;
constexpr double kEnoughPatchDof = 50 * Patch::kDof;

struct Group {
  Pool pool;
  double shape_ratio = 0;  // 1 for white noise on a plateau; more on an edge
};

// Pools patches of like level, without those that an edge or a speck has touched.
Group pooled(const std::vector<Patch>& patches) {
  std::vector<double> shapes;
  std::vector<double> variances;
  for (const Patch& patch : patches) {
    shapes.push_back(patch.shape);
    variances.push_back(patch.variance);
  }
  // Noise alone exceeds 8 times its shape's lower quartile, or 3 times its variance, about once in
  // 1000 patches.
  const double shape_limit = 8 * std::max(quantile(shapes, 0.25), kMinExpectedVariance);
  double expected = quantile(variances, 0.25);
  Group group;
  for (int pass = 0; pass < 3; ++pass) {
    const double limit = 3 * std::max(expected, kMinExpectedVariance);
    group = {};
    double shape_sum = 0;
    for (const Patch& patch : patches) {
      if (patch.variance > limit || patch.shape > shape_limit) continue;
      group.pool.add(patch.level, patch.variance, Patch::kDof);
      shape_sum += patch.shape * Patch::kDof;
    }
    if (group.pool.dof == 0) break;
    expected = group.pool.variance();
    group.shape_ratio = shape_sum / group.pool.dof / std::max(expected, kMinExpectedVariance);
  }
  return group;
}

// A group far more shaped than the largest lies on an edge. It counts only for levels that no
// plateau brackets, and only if its variance could be noise.
std::vector<Pool> plateaus(std::vector<Group> groups) {
  const Group largest = std::ranges::max(groups, {}, [](const Group& g) { return g.pool.dof; });
  // The factors 2 and 3 here are conventions, beyond chance for the four patches that are needed.
  const double limit = 2 * std::max(largest.shape_ratio, 1.0);
  std::vector<Pool> flat;
  for (const Group& group : groups) {
    if (group.shape_ratio <= limit) flat.push_back(group.pool);
  }
  const NoiseCurve curve = curve_through(flat);
  std::vector<Pool> pools;
  for (const auto& [pool, shape_ratio] : groups) {
    const bool fills_in = curve.is_extrapolated(pool.level()) && pool.dof >= 4 * Patch::kDof &&
                          pool.variance() < 3 * curve.variance_at(pool.level());
    if (shape_ratio <= limit || fills_in) pools.push_back(pool);
  }
  return pools;
}

std::vector<Pool> pools_by_level(const std::vector<Patch>& patches, double white) {
  if (patches.empty()) return {};
  constexpr int kBins = 12;
  const auto [darkest, brightest] = std::ranges::minmax(patches, {}, &Patch::level);
  const double width = std::max((brightest.level - darkest.level) / (kBins - 0.5), 4.0);
  std::vector<std::vector<Patch>> bins(kBins);
  for (const Patch& patch : patches) {
    bins[static_cast<std::size_t>((patch.level - darkest.level) / width)].push_back(patch);
  }
  std::vector<Group> groups;
  std::vector<Group> clipped;
  for (const std::vector<Patch>& bin : bins) {
    if (bin.empty()) continue;
    const Group group = pooled(bin);
    if (group.pool.dof == 0) continue;
    const bool cut = near_clipping(group.pool.level(), group.pool.variance(), white);
    (cut ? clipped : groups).push_back(group);
  }
  // A plateau that is partly clipped is better than a few stray patches.
  const auto solid = [](const Group& group) { return group.pool.dof >= kSolidPatchDof; };
  if (!clipped.empty() && std::ranges::none_of(groups, solid) &&
      (groups.empty() || std::ranges::any_of(clipped, solid))) {
    groups = clipped;
    for (Group& group : groups) undo_clipping(group.pool, white);
  }
  if (groups.empty()) return {};
  std::vector<Pool> pools = joined(plateaus(groups), kEnoughPatchDof, 2.5 * width);
  // A patch or two may be a speck or a corner.
  const auto stray = [](const Pool& pool) { return pool.dof < 3 * Patch::kDof; };
  if (!std::ranges::all_of(pools, stray)) std::erase_if(pools, stray);
  return pools;
}

bool mostly_clipped(const ImageView& image) {
  const int white = image.levels.white / image.levels.quantum * image.levels.quantum;
  const std::vector<Corner> pixels = spread_squares(image, 1, 200);
  const auto clipped = [&](const Corner& pixel) {
    const int value = image.at(pixel.second, pixel.first);
    return value == 0 || value >= white;
  };
  return 2 * std::ranges::count_if(pixels, clipped) > std::ssize(pixels);
}

// Where clipping hides the noise, a noisy camera is assumed: this grows to 4 greys at mid-grey.
NoiseCurve assumed_curve(const Levels& levels) {
  return {.knots = {{0, square(0.5 * white_level(levels) / kWhite)}}};
}

// For an image without one usable patch: the steps between neighbours, edges aside.
NoiseCurve curve_from_steps(const ImageView& image) {
  const bool across = image.width >= image.height;
  ImageView starts = image;
  --(across ? starts.width : starts.height);
  if (starts.width < 1 || starts.height < 1) return {.knots = {{0, kRoundingVariance}}};
  if (mostly_clipped(image)) return assumed_curve(image.levels);
  const auto level_at = [&](int x, int y) {
    return static_cast<double>(image.at(x, y)) / image.levels.quantum;
  };
  std::vector<double> levels;
  std::vector<double> steps;
  for (const auto& [y, x] : spread_squares(starts, 1, 200)) {
    levels.push_back(level_at(x, y));
    steps.push_back(std::abs(levels.back() - (across ? level_at(x + 1, y) : level_at(x, y + 1))));
  }
  // Six times the median step is four standard deviations.
  const double limit = 6 * std::max(median(steps), 1.0);
  Pool pool;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    // Steps share their pixels, so each has less than one degree of freedom.
    if (steps[i] <= limit) pool.add(levels[i], square(steps[i]) / 2, 2.0 / 3);
  }
  return curve_through({pool});
}

std::vector<WidePatch> flat_wide_patches(const ImageView& image, const NoiseCurve& curve,
                                         int count) {
  const auto smoothness = [](const WidePatch& patch) {
    return (patch.x.wide + patch.y.wide) / 2 / std::max(patch.variance, kRoundingVariance);
  };
  std::vector<WidePatch> patches;
  std::vector<double> ratios;
  // Smooth variation stronger than this is the scene's.
  const double max_variance = square(white_level(image.levels) / 16);
  // Further tries make up for patches on a clipped backlight or an edge.
  int tries = 3 * count / 2;
  for (const auto& [top, left] : spread_squares(image, WidePatch::kSize, 4 * count)) {
    const WidePatch patch = wide_patch_at(image, left, top);
    if (!patch.usable) continue;
    if (patch.variance <= 2 * curve.variance_at(patch.level) &&
        std::max(patch.x.wide, patch.y.wide) <= std::max(max_variance, 4 * patch.variance)) {
      patches.push_back(patch);
      ratios.push_back(smoothness(patch));
    }
    if (std::ssize(patches) == count || --tries == 0) break;
  }
  if (patches.empty()) return {};
  // Noise is alike everywhere, so patches far smoother than the rest show the scene. Smooth noise
  // varies more by chance. Blurred by a Gaussian of 1.5 px, it stays under the cap.
  // The numbers are conventions.
  const double typical = std::max(quantile(ratios, 0.3), 1.0);
  const double limit = std::min(typical * std::min(1.45 * typical, 2.5), 60.0);
  std::erase_if(patches, [&](const WidePatch& patch) { return smoothness(patch) > limit; });
  return patches;
}

struct Smoothness {
  double factor = 1;  // the whole variance over what a Patch sees
  double correlation_x = 0;
  double correlation_y = 0;
};

Smoothness smoothness_of(const std::vector<WidePatch>& patches, const NoiseCurve& curve) {
  Lags x;
  Lags y;
  double fine = 0;
  for (const WidePatch& patch : patches) {
    const double weight = 1 / curve.variance_at(patch.level);
    const auto add = [weight](Lags& sum, const Lags& lags) {
      sum = {sum.one + weight * lags.one, sum.two + weight * lags.two,
             sum.wide + weight * lags.wide};
    };
    add(x, patch.x);
    add(y, patch.y);
    fine += weight * patch.variance;
  }
  if (!(fine > 0 && x.two > 0 && y.two > 0)) return {};
  const double count = static_cast<double>(patches.size()) * square(WidePatch::kSize - 1);
  // Rows or columns may share noise, which only differences across them show.
  // Conventions for the share of the pixels that count as independent, as the lags overlap.
  const double chance = 8 / std::sqrt(count);
  const double both = (x.wide + y.wide) / 2;
  const double whole = std::abs(x.wide - y.wide) > chance * both ? std::max(x.wide, y.wide) : both;
  // The two short lags tell far more sharply than the wide one whether there is any correlation.
  const bool smooth = significant_correlation(1 - x.one / x.two, 0.8 * count) > 0 ||
                      significant_correlation(1 - y.one / y.two, 0.8 * count) > 0 ||
                      whole > (1 + 1.5 * chance) * fine;
  if (!smooth || whole <= fine) return {};
  const auto correlation = [&](const Lags& lags) {
    return std::max(significant_correlation(1 - lags.one / whole, count / 2), 0.0);
  };
  return {whole / fine, correlation(x), correlation(y)};
}

NoiseCurve curve_in_levels(const ImageView& image, std::span<const Vec2> places) {
  const Effort effort = places.empty() ? kRough : kFull;
  const double white = white_level(image.levels);
  std::vector<Pool> pools = pools_by_level(usable_patches(image, places, effort.patches), white);
  if (pools.empty()) return curve_from_steps(image);
  const NoiseCurve fine = curve_through(pools);
  const Smoothness smooth =
      smoothness_of(flat_wide_patches(image, fine, effort.wide_patches), fine);
  for (Pool& pool : pools) pool.variance_sum *= smooth.factor;
  NoiseCurve curve{curve_through(pools).knots, smooth.correlation_x, smooth.correlation_y};
  // In a clipped image, few patches or partly clipped ones can read low.
  const auto doubtful = [white](const Pool& pool) {
    return pool.dof < kSolidPatchDof || near_clipping(pool.level(), pool.variance(), white);
  };
  if (std::ranges::all_of(pools, doubtful) && mostly_clipped(image)) {
    const NoiseCurve assumed = assumed_curve(image.levels);
    for (NoiseKnot& knot : curve.knots) {
      knot.variance = std::max(knot.variance, assumed.variance_at(knot.value));
    }
  }
  return curve;
}

}  // namespace
}  // namespace noise

NoiseCurve noise_from_image(const ImageView& image, std::span<const Vec2> places) {
  return noise::in_stored_values(noise::curve_in_levels(image, places), image.levels);
}

}  // namespace sigmaray
