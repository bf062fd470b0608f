#include "inspection/contour/smooth_form.h"

#include <algorithm>

#include "core/linear_algebra.h"
#include "core/statistics.h"
#include "core/transformed.h"

namespace sigmaray {
namespace {

// Where form ends and roughness begins is a convention, as are the steps of the robust fit. They
// reach U only through the limit for an outlier.
constexpr std::size_t kMaxFormTerms = 11;
constexpr std::size_t kMaxBendTerms = 5;
constexpr std::size_t kPointsPerTerm = 6;
constexpr double kMinLimitPx = 0.2;
constexpr int kStretches = 96;
constexpr double kMiddleSizeInSd = 0.686;  // of normal departures, from 30 % to 70 % of their sizes

using Terms = Vector<kMaxFormTerms>;

Terms harmonics(double angle_rad) {
  const Vec2 turn = unit_vector(angle_rad);
  Terms terms = Terms::Unit(0);
  Vec2 phase = turn;
  for (std::size_t i = 1; i < kMaxFormTerms; i += 2) {
    terms[i] = phase.x;
    terms[i + 1] = phase.y;
    phase = turn.x * phase + turn.y * perpendicular(phase);
  }
  return terms;
}

Terms chebyshev(double place) {
  Terms terms = Terms::Unit(0);
  terms[1] = place;
  for (std::size_t i = 2; i < kMaxFormTerms; ++i)
    terms[i] = 2 * place * terms[i - 1] - terms[i - 2];
  return terms;
}

// The smooth form of a contour, fitted to the points that lie near it.
class Trend {
 public:
  Trend(std::span<const ContourPoint> points, int rays, bool periodic) : points_(points) {
    const double first = points.front().ray;
    terms_.reserve(points.size());
    for (const ContourPoint& point : points) {
      terms_.push_back(periodic
                           ? harmonics(radians(360.0 * point.ray / rays))
                           : chebyshev(2 * (point.ray - first) / (points.back().ray - first) - 1));
      departures_.push_back(point.residual_px);
    }
    const double middle = median(departures_);
    for (double& departure : departures_) departure -= middle;
  }

  const std::vector<double>& departures() const { return departures_; }

  void start_from(std::span<const double> form_px, std::size_t count) {
    for (std::size_t i = 0; i < points_.size(); ++i)
      departures_[i] = points_[i].residual_px - form_px[points_[i].ray];
    used_ = count;
  }

  // The mean size of the departures between two shares of the points' weight, in order of size.
  // Unlike a single quantile, it hardly moves when one point moves or goes.
  double mean_size(double from, double to) const {
    std::vector<std::pair<double, double>> sizes;
    sizes.reserve(points_.size());
    double total = 0;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      sizes.emplace_back(std::abs(departures_[i]), points_[i].weight);
      total += points_[i].weight;
    }
    std::ranges::sort(sizes);
    double sum = 0;
    double below = 0;
    for (const auto& [size, weight] : sizes) {
      const double above = below + weight / total;
      sum += size * (std::clamp(above, from, to) - std::clamp(below, from, to));
      below = above;
    }
    return sum / (to - from);
  }

  double sd() const {
    const auto count = static_cast<double>(points_.size());
    return mean_size(0.3, 0.7) / kMiddleSizeInSd *
           std::sqrt(count / (count - static_cast<double>(used_)));
  }

  // Fits the first `count` terms, with Tukey's weights that fall to 0 at a departure of `limit_px`.
  void refit(std::size_t count, double limit_px) {
    Matrix<kMaxFormTerms> matrix{};
    Terms right{};
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (std::abs(departures_[i]) >= limit_px) continue;
      const double weight = points_[i].weight * square(1 - square(departures_[i] / limit_px));
      const auto used = terms_[i].head(count);
      right.head(count) += weight * points_[i].residual_px * used;
      matrix.topLeftCorner(count, count).noalias() += weight * used * used.transpose();
    }
    // A slight pull toward the ideal shape keeps the form from swinging where points are missing.
    for (std::size_t a = 0; a < kMaxFormTerms; ++a) matrix(a, a) += a < 3 ? 1e-6 : 0.05;
    const Terms weights = solve(matrix, right).value_or(Terms{});
    for (std::size_t i = 0; i < points_.size(); ++i) {
      departures_[i] = points_[i].residual_px - weights.dot(terms_[i]);
    }
    used_ = count;
  }

 private:
  std::span<const ContourPoint> points_;
  std::vector<Terms> terms_;
  std::vector<double> departures_;
  std::size_t used_ = 1;
};

}  // namespace

// First the ideal shape through the best points, then the form through all that fit it.
Roughness roughness(const ElementPlan& element, std::span<const ContourPoint> points,
                    std::span<const double> near_px) {
  const bool circle = element.kind == ShapeKind::kCircle;
  const std::size_t ideal = circle ? 3 : 2;
  std::size_t most =
      std::clamp(points.size() / kPointsPerTerm, ideal, circle ? kMaxFormTerms : kMaxBendTerms);
  if (is_closed(element) && most % 2 == 0) --most;
  Trend trend(points, element.rays, is_closed(element));
  if (!near_px.empty()) {
    trend.start_from(near_px, most);
    trend.refit(most, std::max(5 * trend.sd(), kMinLimitPx));
    return {trend.departures(), trend.sd()};
  }
  for (int pass = 0; pass < 5; ++pass) {
    trend.refit(ideal, std::max(1.5 * trend.mean_size(0.6, 0.7), kMinLimitPx));
  }
  for (int pass = 0; pass < 6; ++pass) {
    trend.refit(pass < 2 ? ideal : most, std::max(5 * trend.sd(), kMinLimitPx));
  }
  return {trend.departures(), trend.sd()};
}

std::vector<double> departures_from_form(const ElementPlan& element, const TracedOutline& outline) {
  std::vector<double> departures_px = transformed(outline.points, [&](const OutlinePoint& point) {
    return outline.bright_side * point.offset_px;
  });
  ElementPlan coarse = element;
  coarse.rays = std::min(outline.size(), kStretches);
  const double length = 1.0 * outline.size() / coarse.rays;
  std::vector<ContourPoint> medians;
  for (int stretch = 0; stretch < coarse.rays; ++stretch) {
    std::vector<double> seen;
    for (auto i = std::lround(stretch * length); i < std::lround((stretch + 1) * length); ++i) {
      if (outline.points[i].sight == Sight::kEdge) seen.push_back(departures_px[i]);
    }
    if (!seen.empty()) medians.push_back({stretch, median(std::move(seen))});
  }
  const auto flat = [](const ContourPoint& point) {
    return std::abs(point.residual_px) < kMinLimitPx / 2;
  };
  if (medians.size() < kPointsPerTerm || std::ranges::all_of(medians, flat)) return departures_px;
  const std::vector<double> rough = roughness(coarse, medians).departures_px;
  std::size_t next = 1;
  for (int i = 0; i < outline.size(); ++i) {
    const double place = (i + 0.5) / length - 0.5;
    while (next + 1 < medians.size() && medians[next].ray < place) ++next;
    const double share =
        (place - medians[next - 1].ray) / (medians[next].ray - medians[next - 1].ray);
    departures_px[i] -=
        std::lerp(medians[next - 1].residual_px - rough[next - 1],
                  medians[next].residual_px - rough[next], std::clamp(share, -1.0, 2.0));
  }
  return departures_px;
}

}  // namespace sigmaray
