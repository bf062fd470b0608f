#include "acquisition/simulator/source_points.h"

#include <algorithm>
#include <utility>

namespace sigmaray {
namespace {

// The i-th of n Gauss-Legendre nodes on 0..1, and its weight.
std::pair<double, double> gauss_legendre(int i, int n) {
  double x = std::cos(std::numbers::pi * (i + 0.75) / (n + 0.5));
  double slope = 1;
  for (int pass = 0; pass < 6; ++pass) {
    double value = 1;
    double before = 0;
    for (int k = 1; k <= n; ++k) {
      before = std::exchange(value, ((2 * k - 1) * x * value - (k - 1) * before) / k);
    }
    slope = n * (x * value - before) / (x * x - 1);
    x -= value / slope;
  }
  return {(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)};
}

struct Ring {
  double radius = 0;
  double width = 0;
};

// At the pupil's rim the image turns abruptly from bright field to dark field. So no band of rings
// straddles it, and the rings are spaced evenly in a coordinate that crowds them there.
std::vector<Ring> rings_between(std::vector<double> limits) {
  constexpr double kCrowding = 1.5;
  constexpr double kRingsPerUnit = 8;
  if (std::ranges::max(limits) > 1) limits.push_back(1);
  std::ranges::sort(limits);
  const auto power = [](double x, double exponent) {
    return std::copysign(std::pow(std::abs(x), exponent), x);
  };
  std::vector<Ring> rings;
  for (std::size_t band = 1; band < limits.size(); ++band) {
    const double low = power(limits[band - 1] - 1, 1 / kCrowding);
    const double span = power(limits[band] - 1, 1 / kCrowding) - low;
    const int count = span < 1e-6 ? 0 : 2 + static_cast<int>(kRingsPerUnit * span);
    for (int i = 0; i < count; ++i) {
      const auto [node, weight] = gauss_legendre(i, count);
      const double t = low + node * span;
      rings.push_back({1 + power(t, kCrowding),
                       weight * span * kCrowding * std::pow(std::abs(t), kCrowding - 1)});
    }
  }
  return rings;
}

// The part of a ring about the axis that lies within the source. A whole one is turned by `turn`
// of its points' half spacing.
void add_ring(std::vector<SourcePoint>& points, Ring ring, double turn, double aperture,
              Vec2 tilt) {
  const double off_axis = norm(tilt);
  const bool whole = ring.radius + off_axis <= aperture;
  const double cosine = whole ? -1
                              : (square(ring.radius) + square(off_axis) - square(aperture)) /
                                    (2 * ring.radius * off_axis);
  const double arc = 2 * std::acos(std::clamp(cosine, -1.0, 1.0));
  // Opposite points give the same image in focus, so an odd count does the work of twice as many.
  const int count = std::max(static_cast<int>(arc * (0.5 + ring.radius)) | 1, whole ? 3 : 5);
  const double middle = whole ? turn * std::numbers::pi / count : std::atan2(tilt.y, tilt.x);
  for (int i = 0; i < count; ++i) {
    const double angle = middle + arc * ((i + 0.5) / count - 0.5);
    points.push_back({ring.radius * unit_vector(angle), ring.radius * ring.width * arc / count});
  }
}

}  // namespace

std::vector<SourcePoint> source_points(double aperture, Vec2 tilt) {
  if (aperture < 1e-3) return {{tilt, 1}};
  const double off_axis = norm(tilt);
  const double inmost = std::max(off_axis - aperture, 0.0);
  std::vector<SourcePoint> points;
  double turn = 0;  // by the golden ratio, so that the rings' errors do not add up
  for (const Ring ring :
       rings_between({inmost, std::abs(aperture - off_axis), aperture + off_axis})) {
    add_ring(points, ring, turn, aperture, tilt);
    turn += std::numbers::phi;
  }
  return points;
}

}  // namespace sigmaray
