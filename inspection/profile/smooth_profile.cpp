#include "inspection/profile/smooth_profile.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/vec2.h"

namespace sigmaray {
namespace {

constexpr double kKnotSpacing = 0.5;
constexpr int kSplines = static_cast<int>(2 * SmoothProfile::kReach / kKnotSpacing) + 3;
constexpr int kBandSamples = 6;
// What is expected of the spline where pixels are lacking. Coherent light's ringing has the most:
// a wave of 0.15 that is 5 widths long, whose third differences reach 0.035.
constexpr double kDeparture = 0.15;
constexpr double kThirdDifference = 0.02;

// The four splines that are not 0 at t, and the first of them.
std::pair<int, std::array<double, 4>> splines_at(double t) {
  const double place = std::clamp((t + SmoothProfile::kReach) / kKnotSpacing, 0.0, kSplines - 3.0);
  const int first = std::min(static_cast<int>(place), kSplines - 4);
  const double s = place - first;
  const double r = 1 - s;
  return {
      first,
      {r * r * r / 6, (s * s * (3 * s - 6) + 4) / 6, (r * r * (3 * r - 6) + 4) / 6, s * s * s / 6}};
}

void add_outer_product(int first, const std::array<double, 4>& values, double weight,
                       Eigen::MatrixXd& matrix) {
  for (int i = 0; i < 4; ++i) {
    for (int k = 0; k < 4; ++k) matrix(first + i, first + k) += weight * values[i] * values[k];
  }
}

double band_sample(double from, double to, int i) {
  return from + (to - from) * (i + 0.5) / kBandSamples;
}

}  // namespace

double gaussian_step(double t) { return std::erfc(-t / std::numbers::sqrt2) / 2; }

SmoothProfile::SmoothProfile(const ContourProfile& profile, double middle_px, double width_px)
    : normal_(kSplines, kSplines) {
  Eigen::VectorXd right(kSplines);
  for (const ProfileBin& bin : profile.bins) {
    const double t = (bin.distance_px - middle_px) / width_px;
    if (std::abs(t) >= kReach) continue;
    const double weight = bin.pixels / square(profile.pixel_sd);
    const auto [first, values] = splines_at(t);
    add_outer_product(first, values, weight, normal_);
    const double departure = bin.share - gaussian_step(t);
    for (int i = 0; i < 4; ++i) right[first + i] += weight * values[i] * departure;
  }
  for (int first = 0; first + 4 <= kSplines; ++first)
    add_outer_product(first, {1, -3, 3, -1}, 1 / square(kThirdDifference), normal_);
  normal_.diagonal().array() += 1 / square(kDeparture);
  coefficients_ = solve(normal_, right).value_or(Eigen::VectorXd());
}

double SmoothProfile::at(double t) const {
  const auto [first, values] = splines_at(t);
  double sum = gaussian_step(t);
  for (int i = 0; i < 4; ++i) sum += values[i] * coefficients_[first + i];
  return sum;
}

double SmoothProfile::mean(double from, double to) const {
  double sum = 0;
  for (int i = 0; i < kBandSamples; ++i) sum += at(band_sample(from, to, i));
  return sum / kBandSamples;
}

double SmoothProfile::u_of(std::span<const Band> bands) const {
  Eigen::VectorXd sum(kSplines);
  for (const Band& band : bands) {
    for (int k = 0; k < kBandSamples; ++k) {
      const auto [first, values] = splines_at(band_sample(band.from, band.to, k));
      for (int i = 0; i < 4; ++i) sum[first + i] += band.weight * values[i] / kBandSamples;
    }
  }
  return std::sqrt(std::max(0.0, sum.dot(solve(normal_, sum).value_or(sum))));
}

}  // namespace sigmaray
