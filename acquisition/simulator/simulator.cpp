#include "acquisition/simulator/simulator.h"

#include <algorithm>
#include <array>
#include <utility>

#include "acquisition/require_range.h"
#include "acquisition/simulator/readout.h"
#include "core/random_stream.h"

namespace sigmaray {
namespace {

// Layers of equal area under the normal density (Marsaglia and Tsang 2000, 256 layers).
struct Ziggurat {
  static constexpr std::size_t kLayers = 256;
  static constexpr double kTailStart = 3.6541528853610088;
  static constexpr double kLayerArea = 0.00492867323399;

  static double density(double x) { return std::exp(-x * x / 2); }

  Ziggurat() {
    widths[0] = kLayerArea / density(kTailStart);
    widths[1] = kTailStart;
    for (std::size_t i = 1; i + 1 < kLayers; ++i) {
      widths[i + 1] = std::sqrt(-2 * std::log(kLayerArea / widths[i] + density(widths[i])));
    }
  }

  std::array<double, kLayers + 1> widths{};
};

enum class Purpose : std::uint8_t { kPixels, kMotion, kPattern, kRows, kWander };

// The standard library's distributions differ between vendors. This generator also shares nothing
// with the Monte Carlo kernels that simulated frames are used to check.
class NormalStream {
 public:
  NormalStream(std::uint64_t seed, Purpose purpose, std::uint64_t index)
      : random_{mix(mix(mix(seed) + static_cast<std::uint64_t>(purpose)) + index)} {
    static const Ziggurat ziggurat;
    widths_ = ziggurat.widths.data();
  }

  double next() {
    while (true) {
      const std::uint64_t word = bits();
      const std::size_t layer = word % Ziggurat::kLayers;
      const double x =
          static_cast<double>(static_cast<std::int64_t>(word) >> 11) * 0x1p-52 * widths_[layer];
      if (std::abs(x) < widths_[layer + 1]) return x;
      if (layer == 0) return std::copysign(tail(), x);
      const double low = Ziggurat::density(widths_[layer]);
      const double high = Ziggurat::density(widths_[layer + 1]);
      if (low + uniform() * (high - low) < Ziggurat::density(x)) return x;
    }
  }

 private:
  static std::uint64_t mix(std::uint64_t z) { return SplitMix::mix(z); }
  std::uint64_t bits() { return random_(); }
  double uniform() { return static_cast<double>((bits() >> 11) + 1) * 0x1p-53; }

  double tail() {
    while (true) {
      const double excess = -std::log(uniform()) / Ziggurat::kTailStart;
      if (-2 * std::log(uniform()) > excess * excess) return Ziggurat::kTailStart + excess;
    }
  }

  SplitMix random_;
  const double* widths_ = nullptr;
};

// Independent normals at evenly spaced knots, smoothed by a Gaussian as wide as their spacing.
Vec2 wander_at(const CameraModel& camera, std::uint64_t index) {
  constexpr int kReach = 5;
  const double time = 2 * static_cast<double>(index % (1ULL << 52)) / camera.wander_frames;
  const double whole = std::floor(time);
  Vec2 sum;
  double variance = 0;
  for (int knot = -kReach; knot <= kReach; ++knot) {
    NormalStream normals(camera.seed, Purpose::kWander, static_cast<std::uint64_t>(whole) + knot);
    const double weight = std::exp(-square(time - whole - knot) / 2);
    sum += weight * Vec2{normals.next(), normals.next()};
    variance += square(weight);
  }
  return camera.wander_px / std::sqrt(variance) * sum;
}

}  // namespace

void CameraModel::validate() const {
  require_range("bits", bits, 8, 16);
  require_range("read noise", read_noise_grey, 0, kWhite);
  require_range("shot noise", shot_noise, 0, kWhite);
  require_range("gain pattern", gain_pattern, 0, 0.2);
  require_range("shake", shake_px, 0, 1000);
  require_range("flicker", flicker, 0, 0.2);
  require_range("breathing", breathing, 0, 0.05);
  require_range("row correlation", row_correlation, -0.99, 0.99);
  require_range("row noise", row_noise_grey, 0, kWhite);
  require_range("wander", wander_px, 0, 1000);
  require_range("wander frames", wander_frames, 1, 1e6);
  require_range("exposure", exposure, 0, 100);
  require_range("gamma", transfer.gamma, 0.25, 4);
  require_range("sharpening", sharpening, 0, 10);
  require_range("sharpening radius", sharpening_px, 0.3, 20);
  require_range("clipping level", clip_grey, 1, kWhite);
}

Simulator::Simulator(Scene scene, const CameraModel& camera)
    : scene_(std::move(scene)), camera_(camera) {
  scene_.validate();
  camera_.validate();
  if (camera_.shake_px == 0 && camera_.wander_px == 0 && camera_.breathing == 0)
    still_ = render(scene_);
  if (camera_.gain_pattern == 0) return;
  NormalStream normals(camera_.pattern_seed, Purpose::kPattern, 0);
  gains_.resize(static_cast<std::size_t>(scene_.width) * scene_.height);
  for (float& gain : gains_) gain = static_cast<float>(1 + camera_.gain_pattern * normals.next());
}

FrameTruth Simulator::truth(std::uint64_t index) const {
  NormalStream normals(camera_.seed, Purpose::kMotion, index);
  const Vec2 wander = camera_.wander_px == 0 ? Vec2{} : wander_at(camera_, index);
  // A braced list is evaluated in order. Adding 0 turns -0 into 0.
  return {
      {wander.x + camera_.shake_px * normals.next(), wander.y + camera_.shake_px * normals.next()},
      1 + camera_.breathing * normals.next(),
      1 + camera_.flicker * normals.next()};
}

Image Simulator::frame(std::uint64_t index) const {
  const FrameTruth drawn = truth(index);
  std::vector<float> moving;
  if (still_.empty()) moving = render(moved(scene_, drawn.shift_px, drawn.magnification));
  const std::vector<float>& clean = still_.empty() ? moving : still_;

  std::vector<double> greys(clean.size());
  const double read_variance = square(camera_.read_noise_grey);
  const double fresh = std::sqrt(1 - square(camera_.row_correlation));
  NormalStream normals(camera_.seed, Purpose::kPixels, index);
  NormalStream rows(camera_.seed, Purpose::kRows, index);
  for (std::size_t first = 0; first < clean.size(); first += scene_.width) {
    const double offset = camera_.row_noise_grey * rows.next();
    double noise = rows.next();  // of a pixel before the row
    for (std::size_t i = first; i < first + scene_.width; ++i) {
      const double gain = camera_.exposure * drawn.brightness * (gains_.empty() ? 1.0F : gains_[i]);
      const double light = std::max(gain * clean[i], 0.0);
      const double sd = std::sqrt(read_variance + camera_.shot_noise * light);
      noise = camera_.row_correlation * noise + fresh * normals.next();
      greys[i] = light + sd * noise + offset;
    }
  }
  return read_out(std::move(greys), scene_.width, scene_.height, camera_);
}

}  // namespace sigmaray
