#include "features/footprint.h"

#include <algorithm>
#include <limits>

#include "core/error.h"

namespace sigmaray {
namespace {

constexpr double kSameEdge = 0.98;
// Elements that lie on one another make pairs with the square of their number.
constexpr std::size_t kFreeOverlaps = 1'000'000;
constexpr std::size_t kOverlapsPerRay = 100;

// Noise with this correlation between neighbours arises when each pixel takes this share of its
// neighbours' white noise. A negative correlation is ignored, which is cautious.
double neighbour_share(double correlation) {
  if (correlation <= 0) return 0;
  const double r = std::min(correlation, std::numbers::sqrt2 / 2);
  return (1 - std::sqrt(std::max(0.0, 1 - 2 * r * r))) / (2 * r);
}

// `grid` has an empty border, so rows do not leak into each other.
void spread(std::vector<double>& grid, std::size_t stride, double correlation) {
  const double share = neighbour_share(correlation);
  if (share == 0) return;
  const double scale = 1 / std::sqrt(1 + 2 * square(share));
  const std::vector<double> source = grid;
  for (std::size_t i = 0; i < grid.size(); ++i) {
    const double before = i >= stride ? source[i - stride] : 0;
    const double after = i + stride < grid.size() ? source[i + stride] : 0;
    grid[i] = scale * (source[i] + share * (before + after));
  }
}

}  // namespace

Footprint::Footprint(const RayEdge& edge, double correlation_x, double correlation_y)
    : left_(std::numeric_limits<int>::max()), top_(std::numeric_limits<int>::max()) {
  const int count = static_cast<int>(edge.sd.size());
  for (const int sample : {edge.first_used, edge.first_used + count - 1}) {
    edge.profile.for_each_pixel(sample, [&](int x, int y, double) {
      left_ = std::min(left_, x - 2);
      right_ = std::max(right_, x + 2);
      top_ = std::min(top_, y - 2);
      bottom_ = std::max(bottom_, y + 2);
    });
  }
  const std::size_t width = right_ - left_ + 1;
  std::vector<double> grid(width * (bottom_ - top_ + 1));
  double independent = 0;
  for (int i = 0; i < count; ++i) {
    const int sample = edge.first_used + i;
    const double effect = edge.bright_side * edge.sensitivity[i] * edge.sd[i];
    const double per_pixel = effect / std::sqrt(edge.profile.noise_gain(sample));
    independent += square(effect);
    edge.profile.for_each_pixel(sample, [&](int x, int y, double weight) {
      grid[(y - top_) * width + (x - left_)] += weight * per_pixel;
    });
  }
  spread(grid, 1, correlation_x);
  spread(grid, width, correlation_y);

  double variance = 0;
  pixels_.reserve(2 * edge.sd.size());
  const double* cell = grid.data();
  for (int y = top_; y <= bottom_; ++y) {
    for (int x = left_; x <= right_; ++x, ++cell) {
      if (*cell == 0) continue;
      pixels_.push_back({y * (std::int64_t{1} << 32) + x, *cell});
      variance += square(*cell);
    }
  }
  if (variance == 0) return;
  scatter_factor_ = std::sqrt(variance / independent);
  const double scale = 1 / std::sqrt(variance);
  for (Pixel& pixel : pixels_) pixel.weight *= scale;
}

double Footprint::correlation(const Footprint& other) const {
  if (other.left_ > right_ || left_ > other.right_ || other.top_ > bottom_ ||
      top_ > other.bottom_) {
    return 0;
  }
  double sum = 0;
  auto theirs = other.pixels_.begin();
  for (const Pixel& pixel : pixels_) {
    while (theirs != other.pixels_.end() && theirs->place < pixel.place) ++theirs;
    if (theirs == other.pixels_.end()) break;
    if (theirs->place == pixel.place) sum += pixel.weight * theirs->weight;
  }
  return sum;
}

SharedNoise find_shared_noise(std::span<const Footprint> footprints) {
  SharedNoise shared;
  std::vector<int> leaders;
  for (int i = 0; i < std::ssize(footprints); ++i) {
    if (leaders.empty() || footprints[i].correlation(footprints[leaders.back()]) < kSameEdge) {
      leaders.push_back(i);
    }
    shared.leader.push_back(leaders.back());
  }
  std::ranges::stable_sort(leaders, {}, [&](int i) { return footprints[i].left(); });
  const std::size_t most = kFreeOverlaps + kOverlapsPerRay * footprints.size();
  for (auto a = leaders.begin(); a != leaders.end(); ++a) {
    const Footprint& one = footprints[*a];
    for (auto b = a + 1; b != leaders.end() && footprints[*b].left() <= one.right(); ++b) {
      const double correlation = one.correlation(footprints[*b]);
      if (correlation != 0)
        shared.overlaps.push_back({std::min(*a, *b), std::max(*a, *b), correlation});
    }
    if (shared.overlaps.size() > most) {
      throw DataError(
          "more than the limit of {} pairs of rays share pixels; lay fewer elements on the same "
          "edge, or use fewer rays",
          most);
    }
  }
  return shared;
}

}  // namespace sigmaray
