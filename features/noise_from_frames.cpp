// Pools the pixels' temporal variances by level. Pixels are chosen by their mean, which is
// independent of their variance, and only whole tiles are dropped for scattering too much.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <vector>

#include "core/error.h"
#include "features/noise_estimate.h"
#include "features/noise_pool.h"
#include "features/noise_tiles.h"

namespace sigmaray {
namespace noise {
namespace {

// A convention: bins of 4 % of the range follow a gamma curve.
constexpr int kLevelBins = 24;
// These give a standard deviation to 2 % and to 7 %.
constexpr double kEnoughDof = 1000;
constexpr double kMinDof = 100;

bool same_pixels(const ImageView& a, const ImageView& b) {
  for (int y = 0; y < a.height; ++y) {
    for (int x = 0; x < a.width; ++x) {
      if (a.at(x, y) != b.at(x, y)) return false;
    }
  }
  return true;
}

// The frames that differ, with levels that suit them all: levels inferred from a file's pixels can
// vary from frame to frame.
std::vector<ImageView> distinct_frames(std::span<const ImageView> frames) {
  if (frames.size() < 2) throw DataError("noise needs at least 2 frames, not {}", frames.size());
  const ImageView& first = frames.front();
  Levels levels = first.levels;
  std::vector<ImageView> distinct;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const ImageView& frame = frames[i];
    if (frame.width != first.width || frame.height != first.height) {
      throw DataError("noise frame {} is {} x {} pixels, but the first is {} x {}", i + 1,
                      frame.width, frame.height, first.width, first.height);
    }
    levels = {std::max(levels.white, frame.levels.white),
              std::min(levels.quantum, frame.levels.quantum)};
    const auto same = [&](const ImageView& other) { return same_pixels(frame, other); };
    if (std::ranges::none_of(distinct, same)) distinct.push_back(frame);
  }
  if (distinct.size() < 2) {
    throw DataError(
        "the {} noise frames are identical, so they show no noise: take each with an "
        "exposure of its own",
        frames.size());
  }
  if (static_cast<double>(distinct.size() - 1) * first.width * first.height < kMinDof) {
    throw DataError("{} noise frames of {} x {} pixels are too little to show the noise",
                    distinct.size(), first.width, first.height);
  }
  for (ImageView& frame : distinct) frame.levels = levels;
  return distinct;
}

// The variance to expect in each range of levels, which tells still tiles from moving ones.
class Expectation {
 public:
  // Starts from each range's quietest tiles, as moving ones may be the majority, and then lets in
  // the others pass by pass, as far as noise explains them.
  Expectation(const std::vector<Tile>& tiles, double dof, double white) : dof_(dof), white_(white) {
    double brightest = 0;
    darkest_ = white;
    for (const Tile& tile : tiles) {
      for (const PixelScatter& pixel : tile.pixels) {
        darkest_ = std::min(darkest_, pixel.level);
        brightest = std::max(brightest, pixel.level);
      }
    }
    width_ = std::max((brightest - darkest_) / (kLevelBins - 0.5), 4.0);
    start(tiles);
    for (int pass = 0; pass < 6; ++pass) refine(tiles);
  }

  double bin_width() const { return width_; }
  std::size_t bin(const PixelScatter& pixel) const {
    return static_cast<std::size_t>((pixel.level - darkest_) / width_);
  }
  double variance(const PixelScatter& pixel) const {
    return std::max(variances_[bin(pixel)], kMinExpectedVariance);
  }
  bool clipped(const PixelScatter& pixel) const {
    return near_clipping(pixel.level, variance(pixel), white_);
  }
  // Under six standard deviations over 5 pixels, a shake of 0.1 px adds 2 % to the variance.
  bool flat(const PixelScatter& pixel) const { return square(pixel.relief) < 36 * variance(pixel); }

  bool still(const Tile& tile) const {
    Pool ratio;
    for (const PixelScatter& pixel : tile.pixels) {
      if (!clipped(pixel)) ratio.add(0, pixel.variance / variance(pixel), dof_);
    }
    // Wide enough for correlated noise, which has fewer degrees of freedom than it seems to.
    return ratio.dof > 0 && ratio.variance() < 1.3 + 8 * std::sqrt(2 / ratio.dof);
  }

 private:
  void start(const std::vector<Tile>& tiles) {
    std::array<std::vector<double>, kLevelBins> found;
    for (const Tile& tile : tiles) {
      std::array<Pool, kLevelBins> pools;
      for (const PixelScatter& pixel : tile.pixels) {
        if (!clipped(pixel)) pools[bin(pixel)].add(0, pixel.variance, dof_);
      }
      for (int i = 0; i < kLevelBins; ++i) {
        if (pools[i].dof > 0) found[i].push_back(pools[i].variance());
      }
    }
    for (int i = 0; i < kLevelBins; ++i) {
      // A pixel or two from a few frames can be quiet by chance.
      if (!found[i].empty()) variances_[i] = quantile(found[i], dof_ < 4 ? 0.35 : 0.15);
    }
  }

  void refine(const std::vector<Tile>& tiles) {
    std::array<Pool, kLevelBins> pools;
    for (const Tile& tile : tiles) {
      if (!still(tile)) continue;
      for (const PixelScatter& pixel : tile.pixels) {
        if (!clipped(pixel)) pools[bin(pixel)].add(0, pixel.variance, dof_);
      }
    }
    for (int i = 0; i < kLevelBins; ++i) {
      if (pools[i].dof > 0) variances_[i] = pools[i].variance();
    }
  }

  double dof_;  // of one pixel
  double white_;
  double darkest_ = 0;
  double width_ = 0;
  std::array<double, kLevelBins> variances_{};
};

struct Correlation {
  double covariance = 0;
  double variance = 0;
  double dof = 0;

  void add(const Correlation& other) {
    covariance += other.covariance;
    variance += other.variance;
    dof += other.dof;
  }
  double raw() const { return variance > 0 ? covariance / variance : 0; }
  double value() const { return significant_correlation(raw(), dof); }
};

// Sums over the flat pixels of one range of levels, or over the others.
struct Bin {
  Pool pool;
  Correlation x;
  Correlation y;

  double smoothness() const { return (x.raw() + y.raw()) / 2; }
};
using Bins = std::array<Bin, kLevelBins>;

void add_pixel(Bins& bins, const Tile& tile, std::size_t i, const Expectation& expected,
               double dof) {
  const PixelScatter& pixel = tile.pixels[i];
  Bin& bin = bins[expected.bin(pixel)];
  bin.pool.add(pixel.level, pixel.variance, dof);
  const auto pair = [&](Correlation& correlation, double covariance, const PixelScatter& next) {
    if (expected.clipped(next)) return;
    const double weight = 1 / (expected.variance(pixel) + expected.variance(next));
    correlation.add({weight * covariance, weight * (pixel.variance + next.variance) / 2, dof});
  };
  const auto width = static_cast<std::size_t>(tile.width);
  if ((i + 1) % width != 0) pair(bin.x, pixel.covariance_x, tile.pixels[i + 1]);
  if (i + width < tile.pixels.size()) pair(bin.y, pixel.covariance_y, tile.pixels[i + width]);
}

std::vector<Pool> solid_pools(const Bins& bins, double bin_width) {
  std::vector<Pool> pools;
  std::ranges::transform(bins, std::back_inserter(pools), &Bin::pool);
  pools = joined(pools, kEnoughDof, 2.5 * bin_width);
  std::erase_if(pools, [](const Pool& pool) { return pool.dof < kMinDof; });
  return pools;
}

// Levels that only moving parts show pass for still, as nothing quieter is known of them. Their
// scatter is both smoother and larger than the other levels' noise.
void drop_moving_levels(Bins& flat, Bins& edges, double bin_width) {
  double roughest = 1;
  for (const Bin& bin : flat) {
    if (bin.pool.dof >= kEnoughDof) roughest = std::min(roughest, bin.smoothness());
  }
  // Conventions, both well beyond the sampling error of a solid pool: 0.15 more correlation, and
  // half as much variance again.
  const auto smooth = [limit = std::max(roughest, 0.0) + 0.15](const Bin& bin) {
    return bin.smoothness() > limit;
  };
  Bins rough = flat;
  std::ranges::replace_if(rough, smooth, Bin{});
  const std::vector<Pool> pools = solid_pools(rough, bin_width);
  if (pools.empty()) return;
  const NoiseCurve curve = curve_through(pools);
  const auto moving = [&](const Bin& bin) {
    return smooth(bin) && bin.pool.variance() > 1.5 * curve.variance_at(bin.pool.level());
  };
  std::ranges::replace_if(flat, moving, Bin{});
  std::ranges::replace_if(edges, moving, Bin{});
}

Correlation total(const Bins& bins, Correlation Bin::*axis) {
  Correlation sum;
  for (const Bin& bin : bins) sum.add(bin.*axis);
  return sum;
}

// Adds the edges' pools where no flat pixels speak. Outside the flat levels they are a bound.
// Between them they count only where they clearly leave the straight line, as a non-linear code
// does, and not merely because the edges moved.
std::vector<Pool> with_edges(const std::vector<Pool>& flat, const std::vector<Pool>& edges,
                             double bin_width, bool shaken) {
  if (flat.empty()) return edges;
  // Further above the flat areas' curve than this, an edge shows motion and not noise.
  constexpr double kMaxExcess = 8;
  const NoiseCurve curve = curve_through(flat);
  std::vector<Pool> pools = flat;
  for (Pool edge : edges) {
    const double level = edge.level();
    const auto beside = [&](const Pool& pool) {
      return std::abs(pool.level() - level) < bin_width;
    };
    if (std::ranges::any_of(flat, beside)) continue;
    const double ratio = edge.variance() / curve.variance_at(level);
    // Conventions: a departure counts from 3 % and three standard errors, and up to three times.
    if (level < flat.front().level() || level > flat.back().level()) {
      edge.variance_sum *= std::min(kMaxExcess / ratio, 1.0);
      pools.push_back(edge);
    } else if (std::abs(ratio - 1) > 0.03 + 3 * std::sqrt(2 / edge.dof) &&
               ratio < (shaken ? 1 : 3)) {
      pools.push_back(edge);
    }
  }
  return pools;
}

// When no level has enough still, unclipped pixels: every pixel that is not always clipped.
Pool last_resort(const std::vector<Tile>& tiles, double dof, double white) {
  Pool pool;
  for (const Tile& tile : tiles) {
    for (const PixelScatter& pixel : tile.pixels) {
      if (pixel.level <= 0 || pixel.level >= white) continue;
      pool.add(pixel.level, pixel.variance, dof);
    }
  }
  if (pool.dof == 0) throw DataError("the noise frames are clipped, so they show no noise");
  if (near_clipping(pool.level(), pool.variance(), white)) undo_clipping(pool, white);
  return pool;
}

NoiseCurve curve_in_levels(std::span<const ImageView> frames) {
  const std::vector<Tile> tiles = scatter_tiles(frames);
  const auto dof = static_cast<double>(frames.size() - 1);
  const double white = white_level(frames.front().levels);
  const Expectation expected(tiles, dof, white);
  Bins flat;
  Bins edges;
  Pool motion;
  for (const Tile& tile : tiles) {
    if (!expected.still(tile)) continue;
    for (std::size_t i = 0; i < tile.pixels.size(); ++i) {
      const PixelScatter& pixel = tile.pixels[i];
      if (expected.clipped(pixel)) continue;
      const bool is_flat = expected.flat(pixel);
      add_pixel(is_flat ? flat : edges, tile, i, expected, dof);
      if (!is_flat) motion.add(0, pixel.motion_variance / expected.variance(pixel), 1);
    }
  }
  const double width = expected.bin_width();
  drop_moving_levels(flat, edges, width);
  // A convention: the edges move enough to add half their noise's variance.
  const bool shaken = motion.dof > 0 && motion.variance() > 0.5;
  std::vector<Pool> pools =
      with_edges(solid_pools(flat, width), solid_pools(edges, width), width, shaken);
  if (pools.empty()) pools = {last_resort(tiles, dof, white)};
  const bool enough = total(flat, &Bin::x).dof >= std::min(kEnoughDof, total(edges, &Bin::x).dof);
  const Bins& pairs = enough ? flat : edges;
  return {curve_through(pools).knots, total(pairs, &Bin::x).value(), total(pairs, &Bin::y).value()};
}

}  // namespace
}  // namespace noise

std::size_t max_noise_frames(std::size_t pixels) {
  constexpr std::size_t kMaxPixels = 56'000'000;  // ten frames of 5 megapixels fit
  constexpr std::size_t kMaxFrames = 40;          // they give a characteristic's scatter to 11 %
  return std::clamp<std::size_t>(kMaxPixels / pixels, 2, kMaxFrames);
}

NoiseCurve noise_from_frames(std::span<const ImageView> frames) {
  const std::vector<ImageView> distinct = noise::distinct_frames(frames);
  return noise::in_stored_values(noise::curve_in_levels(distinct), distinct.front().levels);
}

}  // namespace sigmaray
