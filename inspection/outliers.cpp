#include "inspection/outliers.h"

#include <algorithm>

#include "core/small_matrix.h"
#include "core/statistics.h"
#include "core/vec2.h"

namespace sigmaray {
namespace {

constexpr std::size_t kLeastPoints = 8;
constexpr double kMostShare = 0.3;
constexpr double kLeastOutlierPx = 0.25;
constexpr double kLeastShoulderPx = 0.05;
constexpr std::size_t kMostTerms = 11;  // five lobes
constexpr std::size_t kMostBendTerms = 5;
constexpr std::size_t kPointsPerTerm = 6;

using Terms = SmallVector<kMostTerms>;

Terms harmonics(double angle_rad) {
  const Vec2 turn = unit_vector(angle_rad);
  Terms terms{1};
  Vec2 phase = turn;
  for (std::size_t i = 1; i < kMostTerms; i += 2) {
    terms[i] = phase.x;
    terms[i + 1] = phase.y;
    phase = turn.x * phase + turn.y * perpendicular(phase);
  }
  return terms;
}

Terms chebyshev(double place) {
  Terms terms{1, place};
  for (std::size_t i = 2; i < kMostTerms; ++i) terms[i] = 2 * place * terms[i - 1] - terms[i - 2];
  return terms;
}

// The smooth form of a contour, fitted to the points that lie near it.
class Trend {
 public:
  Trend(std::span<const ContourPoint> points, int rays, bool periodic) : points_(points) {
    const double first = points.front().ray;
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

  // The size that this share of the departures stays within.
  double quantile(double share) const {
    std::vector<double> sizes(departures_.size());
    std::ranges::transform(departures_, sizes.begin(), [](double one) { return std::abs(one); });
    const auto place = sizes.begin() + std::lround(share * static_cast<double>(sizes.size() - 1));
    std::ranges::nth_element(sizes, place);
    return *place;
  }

  double sd() const {
    const auto count = static_cast<double>(points_.size());
    return kSdPerMad * quantile(0.5) * std::sqrt(count / (count - static_cast<double>(used_)));
  }

  // Fits the first `count` terms to the points that now depart by no more than `limit_px`.
  void refit(std::size_t count, double limit_px) {
    SmallMatrix<kMostTerms> matrix{};
    Terms right{};
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (std::abs(departures_[i]) > limit_px) continue;
      for (std::size_t a = 0; a < count; ++a) {
        right[a] += terms_[i][a] * points_[i].residual_px;
        for (std::size_t b = 0; b < count; ++b) matrix[a][b] += terms_[i][a] * terms_[i][b];
      }
    }
    // A slight pull toward the ideal shape keeps the form from swinging where points are missing.
    for (std::size_t a = 0; a < kMostTerms; ++a) matrix[a][a] += a < 3 ? 1e-6 : 0.05;
    const Terms weights = solve(matrix, right).value_or(Terms{});
    for (std::size_t i = 0; i < points_.size(); ++i) {
      departures_[i] = points_[i].residual_px - dot(weights, terms_[i]);
    }
    used_ = count;
  }

 private:
  std::span<const ContourPoint> points_;
  std::vector<Terms> terms_;
  std::vector<double> departures_;
  std::size_t used_ = 1;
};

// First the ideal shape through the best points, then ever more form through all that fit it.
Trend smooth_form(std::span<const ContourPoint> points, int rays, bool circle, bool closed) {
  Trend trend(points, rays, closed);
  const std::size_t ideal = circle ? 3 : 2;
  for (int pass = 0; pass < 5; ++pass) trend.refit(ideal, trend.quantile(1 - kMostShare));
  std::size_t most = std::min(circle ? kMostTerms : kMostBendTerms, points.size() / kPointsPerTerm);
  if (closed && most % 2 == 0) --most;
  for (int pass = 0; pass < 5; ++pass) {
    trend.refit(pass < 2 ? ideal : std::clamp(most, ideal, kMostTerms),
                std::max(3 * trend.sd(), kLeastOutlierPx / 2));
  }
  return trend;
}

}  // namespace

Outliers find_outliers(std::span<const ContourPoint> points, int rays, bool circle, bool closed) {
  const auto small = [](const ContourPoint& point) {
    return std::abs(point.residual_px) < kLeastOutlierPx / 2;
  };
  if (points.size() < kLeastPoints || std::ranges::all_of(points, small)) return {};
  const Trend trend = smooth_form(points, rays, circle, closed);
  const std::vector<double>& departures = trend.departures();
  const double sd = trend.sd();
  const int count = static_cast<int>(points.size());

  std::vector<int> found;
  std::vector<bool> taken(count);
  for (int i = 0; i < count; ++i) {
    const double limit = std::max({(4 + 30.0 / count) * sd, 5 * points[i].u_px, kLeastOutlierPx});
    taken[i] = std::abs(departures[i]) > limit;
    if (taken[i]) found.push_back(i);
  }
  const auto most = static_cast<std::size_t>(kMostShare * count);
  Outliers outliers{.capped = found.size() > most};
  for (std::size_t next = 0; next < found.size(); ++next) {
    const int from = found[next];
    for (const int way : {-1, 1}) {
      const int i = (from + way + count) % count;
      const int beside = closed ? (points[from].ray + way + rays) % rays : points[from].ray + way;
      const double limit = std::max({2.5 * sd, 3 * points[i].u_px, kLeastShoulderPx});
      if (taken[i] || points[i].ray != beside || std::abs(departures[i]) <= limit ||
          departures[i] * departures[from] < 0) {
        continue;
      }
      taken[i] = true;
      found.push_back(i);
    }
  }
  std::ranges::stable_sort(found, {}, [&](int i) { return -std::abs(departures[i]); });
  found.resize(std::min(found.size(), most));
  for (const int i : found) outliers.rays.push_back(points[i].ray);
  return outliers;
}

}  // namespace sigmaray
