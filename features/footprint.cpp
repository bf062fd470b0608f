#include "features/footprint.h"

#include <algorithm>
#include <limits>

#include "core/error.h"

namespace sigmaray {
namespace {

// A copy adds at most 1 % to the scatter of two such edges' mean, and keeps the matrix regular.
constexpr double kSameEdge = 0.98;
// Elements that lie on one another make pairs with the square of their number.
constexpr std::size_t kFreeOverlaps = 1'000'000;
constexpr std::size_t kOverlapsPerRay = 100;

// Noise with this correlation between neighbours arises when each pixel takes these shares of the
// white noise 0, 1, ... pixels away. A negative correlation is ignored, which is cautious.
std::vector<double> shares_for(double correlation) {
  // Three pixels can give no more than 0.707; near that, their shares grow unnaturally alike.
  constexpr double kMaxForThreePixels = 0.6;
  // Bounds the Gaussian below to six pixels either side, where it has fallen to 2 %.
  constexpr double kMaxCorrelation = 0.95;
  if (correlation <= 0) return {};
  const double r = std::min(correlation, kMaxCorrelation);
  if (r <= kMaxForThreePixels) return {1, (1 - std::sqrt(1 - 2 * r * r)) / (2 * r)};
  std::vector<double> gaussian;
  for (double share = 1; share > 0.02; share = std::pow(r, 2 * square(std::ssize(gaussian)))) {
    gaussian.push_back(share);
  }
  return gaussian;
}

// `grid` has an empty border as wide as the shares reach, so rows do not leak into each other.
void spread(std::vector<double>& grid, std::size_t stride, std::span<const double> shares) {
  if (shares.empty()) return;
  const std::vector<double> source = grid;
  double variance = 1;
  for (std::size_t k = 1; k < shares.size(); ++k) {
    variance += 2 * square(shares[k]);
    for (std::size_t i = k * stride; i < grid.size(); ++i) {
      grid[i] += shares[k] * source[i - k * stride];
      grid[i - k * stride] += shares[k] * source[i];
    }
  }
  const double scale = 1 / std::sqrt(variance);
  for (double& cell : grid) cell *= scale;
}

}  // namespace

Footprint::Footprint(const RayEdge& edge, double correlation_x, double correlation_y)
    : left_(std::numeric_limits<int>::max()), top_(std::numeric_limits<int>::max()) {
  const int count = static_cast<int>(edge.sd.size());
  const std::vector<double> shares_x = shares_for(correlation_x);
  const std::vector<double> shares_y = shares_for(correlation_y);
  const int border = std::max<int>(2, std::max(shares_x.size(), shares_y.size()));
  for (const int sample : {edge.first_used, edge.first_used + count - 1}) {
    edge.profile.for_each_pixel(sample, [&](int x, int y, double) {
      left_ = std::min(left_, x - border);
      right_ = std::max(right_, x + border);
      top_ = std::min(top_, y - border);
      bottom_ = std::max(bottom_, y + border);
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
  spread(grid, 1, shares_x);
  spread(grid, width, shares_y);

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
