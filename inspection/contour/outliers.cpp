#include "inspection/contour/outliers.h"

#include <algorithm>
#include <utility>

#include "edge/fade.h"
#include "edge/normal_table.h"

namespace sigmaray {
namespace {

// What counts as dust is a convention, and so is each limit here that has no reason beside it.
constexpr std::size_t kMinPoints = 8;
constexpr double kMaxShare = 0.3;
constexpr double kMinOutlierPx =
    0.25;  // above what the pixel grid feigns on a sharp edge, about 0.1 px
constexpr double kMinOutlierInU = 6;  // an edge's scatter has longer tails than a normal's
constexpr double kGrossPx = 2;  // no roughness excuses more than this and this share of the size
constexpr double kGrossShare = 0.15;
// Of the first two limits. That is 4 u or more, which noise alone reaches at one point in 16,000.
constexpr double kFullWeightShare = 2.0 / 3;
constexpr double kMinShoulderPx = 0.05;
constexpr std::size_t kMinSwellPoints = 6;
constexpr double kSteepestSwell = 0.007;   // height over length
constexpr std::size_t kMaxBorderline = 4;  // each costs a fit; a form value rests on the highest
constexpr double kMinBorderlineVariance = 1e-3;  // less adds under 3.2 % of the jump

class Screen {
 public:
  Screen(const ElementPlan& element, std::span<const ContourPoint> points,
         std::span<const double> near_px)
      : element_(&element),
        points_(points),
        count_(static_cast<int>(points.size())),
        rough_(roughness(element, points, near_px)),
        taken_(points.size()) {}

  Outliers run() {
    std::vector<int> peaks;
    for (int i = 0; i < count_; ++i) {
      if (size(i) > std::min(limit(i) - 3 * doubt(i), full_weight(i))) peaks.push_back(i);
    }
    const auto by_size = [&](int i) { return -size(i); };
    std::ranges::stable_sort(peaks, {}, by_size);
    const auto stands_out = [&](int i) { return size(i) > limit(i); };
    std::vector<int> found;
    Outliers outliers{.form_px = form_on_rays()};
    for (const int peak : peaks) {
      if (taken_[peak]) continue;
      const std::vector<int> bump = bump_at(peak);
      if (is_swell(bump)) continue;
      Borderline own = as_borderline(bump);
      add_fading(bump, outliers.fading);
      if (own.variance > kMinBorderlineVariance && outliers.borderline.size() < kMaxBorderline) {
        outliers.borderline.push_back(std::move(own));
      }
      if (std::ranges::any_of(bump, stands_out)) {
        found.insert(found.end(), bump.begin(), bump.end());
      }
    }
    const auto most = static_cast<std::size_t>(kMaxShare * count_);
    if (std::cmp_greater(std::ranges::count_if(found, stands_out), most)) return {.too_many = true};
    std::ranges::stable_sort(found, {}, by_size);
    found.resize(std::min(found.size(), most));
    for (const int i : found) outliers.rays.push_back(points_[i].ray);
    return outliers;
  }

 private:
  double size(int i) const { return std::abs(rough_.departures_px[i]); }
  // Normal roughness passes it on about 1 % of contours, as simulated for 12, 25 and 100 points.
  double factor() const { return 4 + 30.0 / count_; }
  double limit(int i) const {
    const double gross_px = std::max(kGrossPx, kGrossShare * size_px(*element_));
    return std::max({std::min(factor() * rough_.sd_px, gross_px), kMinOutlierInU * points_[i].u_px,
                     kMinOutlierPx});
  }
  // Falling from half the limit on, a point's pull goes no faster than it came. Where roughness has
  // reached the cap, that would take the weight of too many points.
  double full_weight(int i) const {
    return std::max(std::min(factor() * rough_.sd_px / 2, kFullWeightShare * limit(i)),
                    kFullWeightShare * std::max(kMinOutlierPx, kMinOutlierInU * points_[i].u_px));
  }
  double shoulder_limit(int i) const {
    return std::max({2.5 * rough_.sd_px, 3 * points_[i].u_px, kMinShoulderPx});
  }
  // How noise moves a point against its limit, which rests on a median of all the points.
  double doubt(int i) const {
    return std::max(1e-9, points_[i].u_px * std::sqrt(1 + 4 * square(factor()) / count_));
  }

  // The next ray's point, if it is free and leans the same way; else -1.
  int leaning_beside(int from, int way) const {
    const int i = (from + way + count_) % count_;
    const int apart = points_[i].ray - points_[from].ray - way;
    const bool broken = (is_closed(*element_) ? apart % element_->rays : apart) != 0;
    return taken_[i] || broken || rough_.departures_px[i] * rough_.departures_px[from] < 0 ? -1 : i;
  }

  // The peak first, then its shoulders: the unbroken rays beside it that lean the same way.
  std::vector<int> bump_at(int peak) {
    std::vector<int> bump{peak};
    taken_[peak] = true;
    for (const int way : {-1, 1}) {
      for (int i = leaning_beside(peak, way); i >= 0 && size(i) > shoulder_limit(i);
           i = leaning_beside(i, way)) {
        taken_[i] = true;
        bump.push_back(i);
      }
    }
    return bump;
  }

  bool is_swell(const std::vector<int>& bump) const {
    const double spacing_px = length_px(*element_) / element_->rays;
    return bump.size() >= kMinSwellPoints &&
           size(bump.front()) < kSteepestSwell * spacing_px * static_cast<double>(bump.size() - 1);
  }

  Borderline as_borderline(const std::vector<int>& bump) const {
    Borderline borderline;
    double stays = 1;
    for (const int i : bump) {
      stays *= normal_at((limit(i) - size(i)) / doubt(i)).below;
      borderline.rays.push_back(points_[i].ray);
    }
    borderline.variance = stays * (1 - stays);
    return borderline;
  }

  // A ray without a point takes the form of the next point.
  std::vector<double> form_on_rays() const {
    std::vector<double> form_px;
    for (int i = 0; i < count_; ++i) {
      form_px.resize(
          i + 1 < count_ ? points_[i].ray + 1 : std::max(points_[i].ray + 1, element_->rays),
          points_[i].residual_px - rough_.departures_px[i]);
    }
    return form_px;
  }

  // A point beside the bump shares its loss of weight, from half the limit for a shoulder on.
  void add_fading(const std::vector<int>& bump, std::vector<FadingPoint>& fading) const {
    double weight = 1;
    for (const int i : bump) weight = std::min(weight, fade(size(i), full_weight(i), limit(i)));
    if (weight == 1) return;
    for (const int from : bump) {
      if (weight > 0) fading.push_back({points_[from].ray, weight});
      for (const int way : {-1, 1}) {
        const int i = leaning_beside(from, way);
        if (i < 0) continue;
        const double share = fade(size(i), shoulder_limit(i), shoulder_limit(i) / 2);
        if (share > 0) fading.push_back({points_[i].ray, 1 - (1 - weight) * share});
      }
    }
  }

  const ElementPlan* element_;
  std::span<const ContourPoint> points_;
  int count_;
  Roughness rough_;
  std::vector<bool> taken_;
};

}  // namespace

Outliers find_outliers(const ElementPlan& element, std::span<const ContourPoint> points,
                       std::span<const double> near_px) {
  const auto small = [](const ContourPoint& point) {
    return std::abs(point.residual_px) < kMinOutlierPx / 2;
  };
  if (points.size() < kMinPoints || std::ranges::all_of(points, small)) return {};
  return Screen(element, points, near_px).run();
}

}  // namespace sigmaray
