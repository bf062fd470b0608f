// On each level of a pyramid, pixels are split halfway between the darkest and the brightest
// nearby. A connected piece counts if it is small, compact, and stands out from an even surround.
#include "calib_fit/dot_blobs.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "core/statistics.h"

namespace sigmaray {
namespace {

constexpr int kTile = 8;
constexpr std::size_t kMinArea = 5;
constexpr std::size_t kMaxArea = 220;
constexpr double kMaxElongation = 3;
constexpr double kMinSignificance = 5;  // contrast over the surround's scatter

template <typename T>
struct Plane {
  int width = 0;
  int height = 0;
  std::vector<T> values = std::vector<T>(static_cast<std::size_t>(width) * height);

  T& at(int x, int y) { return values[static_cast<std::size_t>(y) * width + x]; }
  T at(int x, int y) const { return values[static_cast<std::size_t>(y) * width + x]; }
};
using Greys = Plane<float>;
using Sides = Plane<std::int8_t>;  // -1 dark, +1 bright, 0 visited

template <typename Value>
Greys make_greys(int width, int height, Value value) {
  Greys greys{width, height};
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) greys.at(x, y) = static_cast<float>(value(x, y));
  }
  return greys;
}

// Means of 2 x 2 pixels, `stride` apart.
template <typename Source>
Greys means_of_four(const Source& source, int stride) {
  return make_greys((source.width - 2) / stride + 1, (source.height - 2) / stride + 1,
                    [&](int column, int row) {
                      const int x = stride * column;
                      const int y = stride * row;
                      return 0.25 * (source.at(x, y) + source.at(x + 1, y) + source.at(x, y + 1) +
                                     source.at(x + 1, y + 1));
                    });
}

Sides split(const Greys& greys) {
  Sides sides{greys.width, greys.height};
  for (int top = 0; top < greys.height; top += kTile) {
    for (int left = 0; left < greys.width; left += kTile) {
      float low = greys.at(left, top);
      float high = low;
      for (int y = std::max(top - kTile, 0); y < std::min(top + 2 * kTile, greys.height); ++y) {
        for (int x = std::max(left - kTile, 0); x < std::min(left + 2 * kTile, greys.width); ++x) {
          low = std::min(low, greys.at(x, y));
          high = std::max(high, greys.at(x, y));
        }
      }
      for (int y = top; y < std::min(top + kTile, greys.height); ++y) {
        for (int x = left; x < std::min(left + kTile, greys.width); ++x) {
          sides.at(x, y) = 2 * greys.at(x, y) > low + high ? 1 : -1;
        }
      }
    }
  }
  return sides;
}

using Pixel = std::array<int, 2>;

// Marks the piece as visited. Keeps no more of its pixels than show that it is too large.
void flood(Sides& sides, Pixel start, std::vector<Pixel>& open, std::vector<Pixel>& piece) {
  const std::int8_t side = std::exchange(sides.at(start[0], start[1]), 0);
  piece.clear();
  open.assign(1, start);
  while (!open.empty()) {
    const auto [x, y] = open.back();
    open.pop_back();
    if (piece.size() <= kMaxArea) piece.push_back({x, y});
    for (const auto& [u, v] : {Pixel{x, y - 1}, {x, y + 1}, {x - 1, y}, {x + 1, y}}) {
      if (u < 0 || v < 0 || u >= sides.width || v >= sides.height) continue;
      if (sides.at(u, v) != side) continue;
      sides.at(u, v) = 0;
      open.push_back({u, v});
    }
  }
}

std::optional<float> grey_near(const Greys& greys, Vec2 point) {
  const int x = static_cast<int>(std::lround(point.x));
  const int y = static_cast<int>(std::lround(point.y));
  if (x < 0 || y < 0 || x >= greys.width || y >= greys.height) return std::nullopt;
  return greys.at(x, y);
}

// In the pixels of `greys`.
std::optional<Blob> blob_of(const Greys& greys, const std::vector<Pixel>& piece, int side) {
  if (piece.size() < kMinArea || piece.size() > kMaxArea) return std::nullopt;
  const auto area = static_cast<double>(piece.size());
  Vec2 centre;
  for (const auto& [x, y] : piece) centre += Vec2{1.0 * x, 1.0 * y} / area;
  double xx = 1.0 / 12;
  double yy = 1.0 / 12;
  double xy = 0;
  for (const auto& [x, y] : piece) {
    xx += square(x - centre.x) / area;
    yy += square(y - centre.y) / area;
    xy += (x - centre.x) * (y - centre.y) / area;
  }
  const double spread = std::hypot(xx - yy, 2 * xy);
  const double major = std::sqrt(2 * (xx + yy + spread));
  const double minor = std::sqrt(2 * (xx + yy - spread));
  if (major > kMaxElongation * minor || area < 0.85 * std::numbers::pi * major * minor) {
    return std::nullopt;
  }

  constexpr int kSamples = 24;
  std::vector<double> ring;
  for (int i = 0; i < kSamples; ++i) {
    const Vec2 direction = unit_vector(radians(360.0 * i / kSamples));
    const std::optional<float> grey = grey_near(greys, centre + (major + 2) * direction);
    if (!grey) return std::nullopt;
    ring.push_back(*grey);
  }
  const double outside = median(ring);
  const double inside = grey_near(greys, centre).value_or(0);
  if (side * (inside - outside) <= kMinSignificance * std::sqrt(sample_variance(ring))) {
    return std::nullopt;
  }
  return Blob{centre, std::sqrt(area / std::numbers::pi), inside, outside};
}

// `level` is the image binned by `binning`.
template <typename Source>
void add_blobs(const Source& level, double binning, std::vector<std::vector<Blob>>& lists) {
  const Greys greys = means_of_four(level, 1);
  Sides sides = split(greys);
  std::array<std::vector<Blob>, 2> found;
  std::vector<Pixel> open;
  std::vector<Pixel> piece;
  for (int y = 0; y < greys.height; ++y) {
    for (int x = 0; x < greys.width; ++x) {
      const int side = sides.at(x, y);
      if (side == 0) continue;
      flood(sides, {x, y}, open, piece);
      if (std::optional<Blob> blob = blob_of(greys, piece, side)) {
        blob->centre_px = binning * blob->centre_px + (binning - 0.5) * Vec2{1, 1};
        blob->radius_px *= binning;
        found[side > 0 ? 1 : 0].push_back(*blob);
      }
    }
  }
  for (std::vector<Blob>& blobs : found) lists.push_back(std::move(blobs));
}

}  // namespace

std::vector<std::vector<Blob>> find_blobs(const ImageView& image) {
  constexpr int kMinSide = 2 * kTile;
  std::vector<std::vector<Blob>> lists;
  if (std::min(image.width, image.height) < kMinSide) return lists;
  add_blobs(image, 1, lists);
  Greys level = means_of_four(image, 2);
  for (double binning = 2; std::min(level.width, level.height) >= kMinSide; binning *= 2) {
    add_blobs(level, binning, lists);
    level = means_of_four(level, 2);
  }
  return lists;
}

}  // namespace sigmaray
