#include "acquisition/simulator/simulated_sensor.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "acquisition/simulator/simulator.h"

namespace sigmaray {
namespace {

constexpr std::size_t kQuantiles = 1 << 16;
constexpr std::size_t kBlock = 1024;

// The normal quantiles at the middles of equal shares, each by Newton's method from the last.
std::vector<float> normal_quantiles() {
  std::vector<float> quantiles(kQuantiles);
  double x = 0;
  for (std::size_t i = kQuantiles / 2; i < kQuantiles; ++i) {
    const double tail = 1 - (static_cast<double>(i) + 0.5) / kQuantiles;
    for (double step = 1; std::abs(step) > 1e-7; x += step) {
      const double density = std::exp(-x * x / 2) / std::sqrt(2 * std::numbers::pi);
      step = (std::erfc(x / std::numbers::sqrt2) / 2 - tail) / density;
    }
    quantiles[i] = static_cast<float>(x);
    quantiles[kQuantiles - 1 - i] = -quantiles[i];
  }
  return quantiles;
}

void draw_normals(SplitMix& random, std::array<float, kBlock>& normals) {
  static const std::vector<float> quantiles = normal_quantiles();
  for (std::size_t i = 0; i < kBlock; i += 4) {
    const std::uint64_t word = random();
    normals[i] = quantiles[word % kQuantiles];
    normals[i + 1] = quantiles[(word >> 16) % kQuantiles];
    normals[i + 2] = quantiles[(word >> 32) % kQuantiles];
    normals[i + 3] = quantiles[(word >> 48) % kQuantiles];
  }
}

}  // namespace

SimulatedSensor::SimulatedSensor(const Scene& scene, const Setup& setup, std::uint64_t seed)
    : blank_{setup.region.width, setup.region.height, {.white = (1 << setup.bits) - 1}},
      random_{SplitMix::mix(seed)} {
  const CameraModel model;
  const std::vector<float> greys = render(scene);
  const double scale = setup.gain / blank_.levels.grey_per_value();
  const Region& region = setup.region;
  for (int y = region.y; y < region.y + region.height; ++y) {
    for (int x = region.x; x < region.x + region.width; ++x) {
      const double light =
          std::max(setup.exposure * greys[static_cast<std::size_t>(y) * scene.width + x], 0.0);
      const double variance = square(model.read_noise_grey) + model.shot_noise * light;
      means_.push_back(static_cast<float>(scale * light + 0.5));  // so that truncating rounds
      sds_.push_back(static_cast<float>(scale * std::sqrt(variance)));
    }
  }
  means_.resize((means_.size() + kBlock - 1) / kBlock * kBlock);
  sds_.resize(means_.size());
}

Image SimulatedSensor::expose() {
  Image image = blank_;
  image.pixels.reserve(means_.size());
  const int white = image.levels.white;
  std::array<float, kBlock> normals{};
  std::array<std::uint16_t, kBlock> values{};
  for (std::size_t first = 0; first < means_.size(); first += kBlock) {
    draw_normals(random_, normals);
    // Compilers turn a loop of fixed length into vector code.
    for (std::size_t i = 0; i < kBlock; ++i) {
      const auto value = static_cast<int>(means_[first + i] + sds_[first + i] * normals[i]);
      values[i] = static_cast<std::uint16_t>(std::min(std::max(value, 0), white));
    }
    image.pixels.insert(image.pixels.end(), values.begin(), values.end());
  }
  image.pixels.resize(static_cast<std::size_t>(image.width) * image.height);
  return image;
}

}  // namespace sigmaray
