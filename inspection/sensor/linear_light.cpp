#include "inspection/sensor/linear_light.h"

#include <algorithm>

namespace sigmaray {
namespace {

constexpr int kLightWhite = 65535;

// Stored values to light. A deep camera's curve is straight enough to be interpolated over a few.
class LightCurve {
 public:
  LightCurve(Levels levels, Transfer transfer)
      : white_(levels.white), step_(1 + levels.white / 1024), transfer_(transfer) {}

  int at(int stored) const {
    if (stored <= 0 || stored >= white_) return stored <= 0 ? 0 : kLightWhite;
    const int first = stored / step_ * step_;
    return between(exact(first), exact(first + step_), stored - first);
  }

  std::vector<std::uint16_t> table() const {
    std::vector<std::uint16_t> values(white_ + 1);
    double from = 0;
    for (int first = 0; first < white_; first += step_) {
      const double to = exact(first + step_);
      for (int i = 0; i < std::min(step_, white_ - first); ++i)
        values[first + i] = static_cast<std::uint16_t>(between(from, to, i));
      from = to;
    }
    values.front() = 0;
    values.back() = kLightWhite;
    return values;
  }

 private:
  double exact(int stored) const { return kLightWhite * transfer_.light(1.0 * stored / white_); }
  int between(double from, double to, int i) const {
    return static_cast<int>(
        std::clamp(0.5 + from + (to - from) * i / step_, 1.0, kLightWhite - 1.0));
  }

  int white_;
  int step_;
  Transfer transfer_;
};

// Light for stored value, over the span that noise covers: at black the tangent is 0 or infinite.
double slope_of(Transfer transfer, double stored, double span) {
  const double from = std::max(0.0, stored - span);
  return (transfer.light(stored + span) - transfer.light(from)) / (stored + span - from);
}

// The noise before the curve and the rounding. Levels and deviations are shares of white.
NoiseCurve curve_in_light(const NoiseCurve& stored, double white, double level, Transfer transfer) {
  NoiseCurve light;
  for (const NoiseKnot& knot : stored.knots) {
    const double share = std::max(0.0, knot.value / white);
    const double variance = std::max(0.0, knot.variance / square(white) - square(level) / 12);
    const double slope = slope_of(transfer, share, std::max(level, std::sqrt(variance)));
    light.knots.push_back({transfer.light(share), variance * square(slope)});
  }
  return light;
}

// A noise's stored value for the image's white.
double white_for(const CameraNoise& noise, Levels image) {
  return 1.0 * image.white * noise.levels.quantum / image.quantum;
}

}  // namespace

int light_value(int stored, Levels levels, Transfer transfer) {
  return LightCurve(levels, transfer).at(stored);
}

Image in_linear_light(const ImageView& stored, Transfer transfer, ThreadPool& pool) {
  constexpr int kRowsAJob = 64;
  const std::vector<std::uint16_t> table = LightCurve(stored.levels, transfer).table();
  Image light{stored.width, stored.height, {kLightWhite, 1}, {}};
  light.pixels.resize(static_cast<std::size_t>(stored.width) * stored.height);
  pool.for_each((stored.height + kRowsAJob - 1) / kRowsAJob, [&](std::size_t job, int) {
    const ImageView from = stored;  // a copy, which the pixels written cannot alias
    const int first = static_cast<int>(job) * kRowsAJob;
    for (int y = first; y < std::min(first + kRowsAJob, from.height); ++y) {
      std::uint16_t* row = &light.pixels[static_cast<std::size_t>(y) * from.width];
      for (int x = 0; x < from.width; ++x)
        row[x] = table[std::min(from.at(x, y), from.levels.white)];
    }
  });
  return light;
}

CameraNoise filled_in(CameraNoise noise, Levels image, Transfer transfer) {
  constexpr int kKnots = 64;
  if (transfer.linear()) return noise;
  const double white = white_for(noise, image);
  const double level = noise.levels.quantum / white;
  const NoiseCurve light = curve_in_light(noise.curve, white, level, transfer);
  noise.curve.knots.clear();
  for (int i = 1; i <= kKnots; ++i) {
    const double share = 1.0 * i / kKnots;
    const double variance =
        light.variance_at(transfer.light(share)) / square(slope_of(transfer, share, level));
    noise.curve.knots.push_back({share * white, (variance + square(level) / 12) * square(white)});
  }
  return noise;
}

GreyNoise table_in_light(const CameraNoise& noise, Levels image, Transfer transfer) {
  if (transfer.linear()) return noise.table(image);
  const double white = white_for(noise, image);
  const double level = noise.levels.quantum / white;
  const NoiseCurve light = curve_in_light(noise.curve, white, level, transfer);
  GreyNoise table{.rounding = square(kWhite * level) / 12};
  for (std::size_t grey = 0; grey < table.by_level.size(); ++grey) {
    const double share = static_cast<double>(grey) / kWhite;
    const double step = level * slope_of(transfer, transfer.stored(share), level);
    const double rounding = (square(step) + square(1.0 / kLightWhite)) / 12;
    table.by_level[grey] = square(kWhite) * (light.variance_at(share) + rounding);
  }
  return table;
}

}  // namespace sigmaray
