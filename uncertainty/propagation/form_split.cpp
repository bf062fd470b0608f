#include "uncertainty/propagation/form_split.h"

#include <algorithm>
#include <complex>

#include "core/statistics.h"
#include "geometry/fit.h"
#include "uncertainty/propagation/orthonormal_basis.h"

namespace sigmaray {
namespace {

// Noise passes 3.5 standard deviations once in 2,000 times: in one of 70 contours with 30 waves,
// and in one of 20 with 100 points.
constexpr int kMaxWaves = 30;
constexpr double kWaveInSd = 3.5;
constexpr double kLonePeakInSd = 3.5;

void add_harmonics(std::vector<Column>& basis, std::span<const Vec2> normals, int highest) {
  std::vector<std::complex<double>> waves(normals.size(), 1);
  for (int order = 1; order <= highest; ++order) {
    Column cosine(waves.size());
    Column sine(waves.size());
    for (std::size_t i = 0; i < waves.size(); ++i) {
      waves[i] *= std::complex(normals[i].x, normals[i].y);
      cosine[i] = waves[i].real();
      sine[i] = waves[i].imag();
    }
    extend(basis, std::move(cosine));
    extend(basis, std::move(sine));
  }
}

void add_polynomials(std::vector<Column>& basis, const Column& places, int degree) {
  for (int power = 1; power <= degree; ++power) {
    Column column = basis.back();
    for (std::size_t i = 0; i < column.size(); ++i) column[i] *= places[i];
    extend(basis, std::move(column));
  }
}

// Orthonormal. The first minimum_points() columns are, or come close to, the fit's own freedoms.
std::vector<Column> wave_basis(const Shape& fit, std::span<const Vec2> points, int waves) {
  std::vector<Column> basis;
  extend(basis, Column(points.size(), 1));
  std::vector<Vec2> normals;
  Vec2 sum;
  for (const Vec2 point : points) sum += normals.emplace_back(fit.normal_at(point));
  if (norm(sum) < kWholeCircleMeanNormal * points.size()) {
    add_harmonics(basis, normals, 1 + waves / 2);
    return basis;
  }
  Column places(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    places[i] = fit.kind == ShapeKind::kLine ? dot(fit.direction, points[i] - fit.centre)
                                             : turn_rad(sum, normals[i]);
  }
  add_polynomials(basis, places, minimum_points(fit.kind) - 1 + waves);
  return basis;
}

}  // namespace

double FormSplit::rest_variance() const { return freedom > 0 ? inner(rest, rest) / freedom : 0; }

FormSplit split_form(const Shape& fit, std::span<const Vec2> points) {
  const int own = minimum_points(fit.kind);
  FormSplit split{Column(points.size()), Column(points.size()),
                  static_cast<int>(points.size()) - own};
  if (fit.kind == ShapeKind::kPoint || split.freedom < 1) return split;
  std::ranges::transform(points, split.rest.begin(), [&](Vec2 p) { return fit.residual(p); });

  const std::vector<Column> basis = wave_basis(fit, points, std::min(kMaxWaves, split.freedom / 3));
  Column amplitudes;
  Column beyond = split.rest;
  for (const Column& wave : basis)
    subtract(beyond, amplitudes.emplace_back(inner(beyond, wave)), wave);
  const double variance = inner(beyond, beyond) / static_cast<double>(points.size() - basis.size());
  for (std::size_t k = own; k < basis.size(); ++k) {
    if (square(amplitudes[k]) <= square(kWaveInSd) * variance) continue;
    subtract(split.rest, amplitudes[k], basis[k]);
    subtract(split.smooth, -amplitudes[k], basis[k]);
    --split.freedom;
  }
  return split;
}

std::vector<double> scatter_variances(const Problem& problem, const FittedElement& element) {
  std::vector<double> variances(element.count);
  for (std::size_t i = 0; i < element.count; ++i) {
    const Vec2 normal = element.fit.normal_at(problem.points[element.first + i]);
    for (const Scatter& scatter : problem.scatters) {
      variances[i] += square(dot(normal, scatter.shifts[element.first + i]));
    }
  }
  return variances;
}

std::vector<double> denoised(const FormSplit& split, std::span<const double> variances) {
  const auto real_share = [](double noise, double seen) {
    return seen > noise ? std::sqrt(1 - noise / seen) : 0;
  };
  // Two standard errors of the rest's variance.
  const double by_chance = 1 + 2 * std::sqrt(2.0 / std::max(1, split.freedom));
  const double share =
      real_share(by_chance * square(kHiddenNoise) * mean(variances), split.rest_variance());
  std::vector<double> clean = split.smooth;
  for (std::size_t i = 0; i < clean.size(); ++i) {
    const double own = real_share(square(kLonePeakInSd) * variances[i], square(split.rest[i]));
    clean[i] += std::max(share, own) * split.rest[i];
  }
  return clean;
}

}  // namespace sigmaray
