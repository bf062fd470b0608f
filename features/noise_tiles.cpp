#include "features/noise_tiles.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <map>
#include <utility>

#include "core/linear_algebra.h"
#include "core/vec2.h"
#include "features/noise_pool.h"

namespace sigmaray::noise {
namespace {

// What a whole frame may do to a pixel. Flicker: an offset and a gain. Motion: a shift in x and y,
// a shift of every edge toward its bright side, and a change of focus.
constexpr int kTerms = 6;
constexpr int kFlickerTerms = 2;
using Terms = Vector<kTerms>;

struct Sample {
  Tile tile;
  std::vector<Terms> terms;  // for each pixel; all zero where it is always clipped
};

// Sorts the tiles into kinds by their darkest and brightest pixel and takes a like number of each,
// so that a small part in a large image is not missed.
std::vector<Tile> chosen_tiles(std::span<const ImageView> frames) {
  const ImageView& first = frames.front();
  std::vector<std::pair<int, int>> ranges;
  const int columns = (first.width + Tile::kSize - 1) / Tile::kSize;
  int brightest = 1;
  for (int top = 0; top < first.height; top += Tile::kSize) {
    for (int left = 0; left < first.width; left += Tile::kSize) {
      std::pair range{std::numeric_limits<int>::max(), 0};
      for (int y = top; y < std::min(top + Tile::kSize, first.height); y += 2) {
        for (int x = left; x < std::min(left + Tile::kSize, first.width); x += 2) {
          // Unlike one frame, the sum of two says nothing of their difference.
          const int sum = first.at(x, y) + frames.back().at(x, y);
          range = {std::min(range.first, sum), std::max(range.second, sum)};
        }
      }
      ranges.push_back(range);
      brightest = std::max(brightest, range.second);
    }
  }
  std::map<std::pair<int, int>, std::vector<int>> kinds;
  for (int i = 0; i < std::ssize(ranges); ++i) {
    kinds[{5 * ranges[i].first / brightest, 5 * ranges[i].second / brightest}].push_back(i);
  }
  const std::size_t quota = std::clamp<std::size_t>(4000 / frames.size(), 100, 1000);
  std::vector<Tile> tiles;
  for (const auto& [kind, members] : kinds) {
    const std::size_t count = std::min(quota, members.size());
    for (std::size_t i = 0; i < count; ++i) {
      const int index = members[i * members.size() / count];
      const int left = index % columns * Tile::kSize;
      tiles.push_back(
          {left, index / columns * Tile::kSize, std::min(Tile::kSize, first.width - left)});
    }
  }
  return tiles;
}

Sample sampled(std::span<const ImageView> frames, Tile tile) {
  constexpr int kRim = 2;
  constexpr int kSide = Tile::kSize + 2 * kRim;
  const ImageView& first = frames.front();
  std::array<std::array<double, kSide>, kSide> mean{};
  for (const ImageView& frame : frames) {
    for (int y = 0; y < kSide; ++y) {
      for (int x = 0; x < kSide; ++x) {
        mean[y][x] += frame.at(std::clamp(tile.left + x - kRim, 0, first.width - 1),
                               std::clamp(tile.top + y - kRim, 0, first.height - 1));
      }
    }
  }
  for (auto& row : mean) {
    for (double& value : row) value /= static_cast<double>(frames.size()) * first.levels.quantum;
  }
  Sample sample{std::move(tile)};
  const double white = white_level(first.levels);
  for (int y = kRim; y < kRim + std::min(Tile::kSize, first.height - sample.tile.top); ++y) {
    for (int x = kRim; x < kRim + sample.tile.width; ++x) {
      const double level = mean[y][x];
      double least = level;
      double most = level;
      for (int row = y - kRim; row <= y + kRim; ++row) {
        for (int column = x - kRim; column <= x + kRim; ++column) {
          least = std::min(least, mean[row][column]);
          most = std::max(most, mean[row][column]);
        }
      }
      sample.tile.pixels.push_back({level, most - least});
      const Vec2 slope{(mean[y][x + 1] - mean[y][x - 1]) / 2,
                       (mean[y + 1][x] - mean[y - 1][x]) / 2};
      const double bend =
          mean[y][x + 1] + mean[y][x - 1] + mean[y + 1][x] + mean[y - 1][x] - 4 * level;
      const bool clipped = level < 0.5 || level > white - 0.5;
      sample.terms.push_back(clipped ? Terms{}
                                     : Terms{1.0, level, slope.x, slope.y, norm(slope), bend});
    }
  }
  return sample;
}

using Departures = std::array<double, std::size_t{Tile::kSize} * Tile::kSize>;

// Each pixel's departure from its mean in one frame.
Departures departures(const Tile& tile, const ImageView& frame) {
  Departures result{};
  const double level_per_value = 1.0 / frame.levels.quantum;
  for (int i = 0, y = tile.top; i < std::ssize(tile.pixels); ++y) {
    for (int x = tile.left; x < tile.left + tile.width; ++x, ++i) {
      result[i] = frame.at(x, y) * level_per_value - tile.pixels[i].level;
    }
  }
  return result;
}

// Fills in the pixels' scatter about what `effects`, one for each frame, explain.
void measure(Sample& sample, std::span<const ImageView> frames, const std::vector<Terms>& effects) {
  std::vector<PixelScatter>& pixels = sample.tile.pixels;
  for (PixelScatter& pixel : pixels) pixel = {pixel.level, pixel.relief};
  const double share = 1 / static_cast<double>(frames.size() - 1);
  const auto width = static_cast<std::size_t>(sample.tile.width);
  for (std::size_t f = 0; f < frames.size(); ++f) {
    Departures rest = departures(sample.tile, frames[f]);
    for (std::size_t i = 0; i < pixels.size(); ++i) {
      const Terms& terms = sample.terms[i];
      double flicker = 0;
      double motion = 0;
      for (int t = 0; t < kFlickerTerms; ++t) flicker += terms[t] * effects[f][t];
      for (int t = kFlickerTerms; t < kTerms; ++t) motion += terms[t] * effects[f][t];
      rest[i] -= flicker + motion;
      pixels[i].variance += share * square(rest[i]);
      pixels[i].motion_variance += share * square(motion);
      if (i > 0) pixels[i - 1].covariance_x += share * rest[i - 1] * rest[i];
      if (i >= width) pixels[i - width].covariance_y += share * rest[i - width] * rest[i];
    }
  }
}

// Least squares for each frame. A tile weighs less the more it scatters, so that parts which move
// on their own have no say.
std::vector<Terms> common_effects(const std::vector<Sample>& samples,
                                  std::span<const ImageView> frames) {
  Matrix<kTerms> normal{};
  std::vector<Terms> effects(frames.size());
  for (const auto& [tile, terms] : samples) {
    Pool scatter;
    for (std::size_t i = 0; i < terms.size(); ++i)
      scatter.add(0, tile.pixels[i].variance, terms[i][0]);
    if (scatter.dof == 0) continue;
    const double weight = 1 / std::max(scatter.variance(), kMinExpectedVariance);
    for (const Terms& pixel : terms) normal.noalias() += weight * pixel * pixel.transpose();
    for (std::size_t f = 0; f < frames.size(); ++f) {
      const Departures departure = departures(tile, frames[f]);
      for (std::size_t i = 0; i < terms.size(); ++i) {
        effects[f] += weight * departure[i] * terms[i];
      }
    }
  }
  // The raised diagonal keeps a scene of one level, or no edge, solvable.
  for (int t = 0; t < kTerms; ++t) normal(t, t) += 1e-9 * (normal(t, t) + 1);
  for (Terms& effect : effects) effect = solve(normal, effect).value_or(Terms{});
  return effects;
}

}  // namespace

std::vector<Tile> scatter_tiles(std::span<const ImageView> frames) {
  std::vector<Sample> samples;
  double pixel_count = 0;
  for (Tile& tile : chosen_tiles(frames)) {
    samples.push_back(sampled(frames, std::move(tile)));
    for (const Terms& terms : samples.back().terms) pixel_count += terms[0];
  }
  // On very few pixels the fit would take a noticeable part of the noise with it.
  const int fits = pixel_count >= 100 * kTerms ? 2 : 0;
  std::vector<Terms> effects(frames.size());
  for (int fit = 0; fit <= fits; ++fit) {
    if (fit > 0) effects = common_effects(samples, frames);
    for (Sample& sample : samples) measure(sample, frames, effects);
  }
  std::vector<Tile> tiles;
  tiles.reserve(samples.size());
  for (Sample& sample : samples) tiles.push_back(std::move(sample.tile));
  return tiles;
}

}  // namespace sigmaray::noise
