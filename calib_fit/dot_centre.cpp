#include "calib_fit/dot_centre.h"

#include <algorithm>
#include <vector>

#include "core/linear_algebra.h"

namespace sigmaray {
namespace {

// grey = (1 + slope . offset) * (outside + step * logistic((outline - distance) / softness)), where
// the outline is the radius plus a second harmonic.
enum Term {
  kX,
  kY,
  kRadius,
  kOvalCos,
  kOvalSin,
  kSoftness,
  kOutside,
  kStep,
  kSlopeX,
  kSlopeY,
  kTermCount
};
using Terms = Vector<kTermCount>;

constexpr double kMinSoftnessPx = 0.15;  // about that of a pixel's own square
constexpr double kMaxSquareness = 0.07;  // fourth harmonic over radius; a square has 0.14

struct Sample {
  Vec2 point;
  double grey;
  double weight;
};

Vec2 doubled(Vec2 direction) {
  return {square(direction.x) - square(direction.y), 2 * direction.x * direction.y};
}

// A band along the outline. Its weight fades out, so that it is symmetric about any centre.
std::vector<Sample> samples_of(const ImageView& image, const Terms& terms, double max_px) {
  const Vec2 centre{terms[kX], terms[kY]};
  const double half_band = 3 + 5 * terms[kSoftness] + std::hypot(terms[kOvalCos], terms[kOvalSin]) +
                           0.15 * terms[kRadius];
  const double to_border =
      0.5 + std::min({centre.x, centre.y, image.width - 1 - centre.x, image.height - 1 - centre.y});
  const double inner = terms[kRadius] - half_band;
  const double outer = std::min(terms[kRadius] + half_band, max_px);
  std::vector<Sample> samples;
  if (to_border < outer) return samples;
  for (auto y = static_cast<int>(std::ceil(centre.y - outer)); y < centre.y + outer; ++y) {
    for (auto x = static_cast<int>(std::ceil(centre.x - outer)); x < centre.x + outer; ++x) {
      const Vec2 point{1.0 * x, 1.0 * y};
      const double distance = norm(point - centre);
      const double weight = std::min({outer - distance, distance - inner, 1.0});
      if (weight > 0) samples.push_back({point, 1.0 * image.at(x, y), weight});
    }
  }
  return samples;
}

struct DotEquations {
  Matrix<kTermCount> matrix{};
  Terms right{};
  Vec2 fourth_harmonic;  // of the outline, times half of matrix(kRadius, kRadius)
};

DotEquations equations_of(const std::vector<Sample>& samples, const Terms& terms) {
  DotEquations equations;
  for (const auto& [point, grey, weight] : samples) {
    const Vec2 offset = point - Vec2{terms[kX], terms[kY]};
    const double distance = norm(offset) + 1e-9;
    const Vec2 direction = offset / distance;
    const Vec2 oval = doubled(direction);
    const double depth =
        (terms[kRadius] + dot({terms[kOvalCos], terms[kOvalSin]}, oval) - distance) /
        terms[kSoftness];
    const double share = 1 / (1 + std::exp(-depth));
    const double light = 1 + dot({terms[kSlopeX], terms[kSlopeY]}, offset);
    const double even = terms[kOutside] + terms[kStep] * share;
    const double edge = light * terms[kStep] * share * (1 - share) / terms[kSoftness];
    const Terms slopes{edge * direction.x, edge * direction.y, edge,  edge * oval.x,
                       edge * oval.y,      -edge * depth,      light, light * share,
                       even * offset.x,    even * offset.y};
    const double residual = weight * (grey - light * even);
    equations.right += residual * slopes;
    equations.matrix.noalias() += (weight * slopes).lazyProduct(slopes.transpose());
    equations.fourth_harmonic += edge * residual * doubled(oval);
  }
  return equations;
}

// Damped Gauss-Newton steps. Returns the outline's fourth harmonic, unless the centre keeps moving.
std::optional<double> refine(const std::vector<Sample>& samples, Terms& terms, double settled_px) {
  for (int iteration = 0; iteration < 25; ++iteration) {
    DotEquations equations = equations_of(samples, terms);
    equations.matrix.diagonal() *= 1.002;
    const std::optional<Terms> step = solve(equations.matrix, equations.right);
    if (!step) return std::nullopt;
    const double change = std::abs((*step)[kSoftness]) / terms[kSoftness];
    const double softness = terms[kSoftness];
    terms += *step / std::max(1.0, change);
    terms[kSoftness] = std::max({terms[kSoftness], softness / 2, kMinSoftnessPx});
    if (std::hypot((*step)[kX], (*step)[kY]) < settled_px &&
        std::abs(terms[kSoftness] - softness) < 0.1 * softness) {
      return 2 * norm(equations.fourth_harmonic) / equations.matrix(kRadius, kRadius);
    }
  }
  return std::nullopt;
}

}  // namespace

double GridDot::radius_toward(Vec2 direction) const {
  return radius_px + dot(oval_px, doubled(direction));
}

std::optional<GridDot> fit_dot(const ImageView& image, const LatticeDot& rough) {
  const Blob& blob = rough.blob;
  const double pitch_px = std::min(norm(rough.column_step_px), norm(rough.row_step_px));
  Terms terms{};
  terms.head<3>() << blob.centre_px.x, blob.centre_px.y, blob.radius_px;
  terms[kSoftness] = 0.6 + 0.02 * blob.radius_px;
  terms[kOutside] = blob.outside;
  terms[kStep] = blob.inside - blob.outside;
  // The first pass only places the band.
  for (const double settled_px : {0.05, 0.001}) {
    const std::optional<double> harmonic =
        refine(samples_of(image, terms, pitch_px / 2 + 0.5), terms, settled_px);
    if (!harmonic || *harmonic > kMaxSquareness * std::max(terms[kRadius], blob.radius_px) ||
        norm(Vec2{terms[kX], terms[kY]} - blob.centre_px) > blob.radius_px / 2 ||
        terms[kRadius] < -blob.radius_px) {
      return std::nullopt;
    }
  }
  // A dot no larger than the blur has hardly any radius of its own.
  const double radius_px = std::max(terms[kRadius], blob.radius_px / 2);
  return GridDot{{terms[kX], terms[kY]}, radius_px, {terms[kOvalCos], terms[kOvalSin]}};
}

}  // namespace sigmaray
