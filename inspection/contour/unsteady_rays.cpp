#include "inspection/contour/unsteady_rays.h"

#include <algorithm>

#include "core/statistics.h"
#include "core/transformed.h"
#include "inspection/contour/ray_trials.h"

namespace sigmaray {
namespace {

// 32 trials tell the scatter of a ray that fails in one frame of five to 13 %. Where there are more
// than 50 rays, more of them share the scatter, and fewer trials do as well.
constexpr int kMostRayTrials = 32;
constexpr int kFewestRayTrials = 8;
constexpr int kRaysTimesTrials = 1600;
// Among more, no single point bends the smooth form much, so its fit starts from the frame's.
constexpr std::size_t kMostRaysScreenedAfresh = 100;
// On flat plateaus the feedback is 1. Here a fifth of a reading's movement is the window's own.
constexpr double kSuspectFeedback = 1.25;
constexpr double kJumpInU = 5;  // noise alone moves a point so far once in two million trials
constexpr int kRaysBeside = 2;  // a convention
constexpr std::size_t kMaxUnsteadyPeaks = 4;  // as for outliers

bool has_point(const RayEdge& edge) {
  return edge.status == RayStatus::kOk || edge.status == RayStatus::kOutlier;
}

bool is_troubled(const RayEdge& edge) {
  if (!has_point(edge)) return edge.status != RayStatus::kOutsideImage;
  return edge.weight < 1 || edge.threshold.feedback > kSuspectFeedback;
}

double covariance_of(std::span<const double> one, std::span<const double> other) {
  const double centre = mean(one);
  double sum = 0;
  for (std::size_t i = 0; i < one.size(); ++i) sum += (one[i] - centre) * other[i];
  return sum / static_cast<double>(one.size() - 1);
}

class ContourTrials {
 public:
  ContourTrials(const ElementPlan& element, ElementPoints& points)
      : element_(&element),
        points_(&points),
        rays_(points.planned()),
        trials_(std::clamp(kRaysTimesTrials / static_cast<int>(rays_.size()), kFewestRayTrials,
                           kMostRayTrials)) {
    for (std::size_t ray = 0; ray < rays_.size(); ++ray) {
      for_each_near(ray, [&](std::size_t near) {
        rays_[ray].suspect = rays_[ray].suspect || is_troubled(points.edges[near]);
      });
    }
  }

  bool needed() const {
    const auto fades = [](const RayEdge& edge) { return edge.inlier_weight < 1; };
    const auto may_return = [&](const Borderline& bump) {
      return points_->edges[bump.rays.front()].status == RayStatus::kOutlier;
    };
    return std::ranges::any_of(rays_, &TriedRay::suspect) ||
           std::ranges::any_of(points_->edges, fades) ||
           std::ranges::any_of(points_->borderline, may_return);
  }

  void run(const Contour& contour, const ImageView& image, const GreyNoise& noise,
           ThreadPool& pool) {
    pool.for_each(rays_.size(), [&](std::size_t ray, int) {
      TriedRay& tried = rays_[ray];
      const RayEdge& edge = points_->edges[ray];
      tried.sd_px = has_point(edge) ? linear_sd_px(edge) : 0;
      tried.pulls_px.resize(trials_);
      tried.points = tried.suspect ? try_ray(image, noise, *element_, *points_, ray,
                                             expected_px(ray, contour.hints[ray]), trials_)
                                   : moved_by_noise(ray);
    });
    pool.for_each(trials_, [&](std::size_t trial, int) { screen(trial); });
    for (std::size_t ray = 0; ray < rays_.size(); ++ray)
      points_->edges[ray].pull_variance_px2 = pull_variance_px2(ray);
    list_borderline();
  }

 private:
  struct TriedRay {
    bool suspect = false;
    double sd_px = 0;
    std::vector<TrialPoint> points;  // one a trial
    std::vector<double> pulls_px;
  };

  void for_each_near(std::size_t ray, const auto& visit) const {
    const auto count = std::ssize(rays_);
    for (int step = -kRaysBeside; step <= kRaysBeside; ++step) {
      const std::ptrdiff_t near = static_cast<std::ptrdiff_t>(ray) + step;
      if (is_closed(*element_) || (near >= 0 && near < count)) visit((near + count) % count);
    }
  }

  double residual_px(std::size_t ray, double offset_px) const {
    return points_->fit_px.residual(points_->rays[ray].at(offset_px));
  }

  double own_weight(std::size_t ray) const {
    const RayEdge& edge = points_->edges[ray];
    return edge.status == RayStatus::kOk ? points_->weight(edge) : 0;
  }

  double expected_px(std::size_t ray, const EdgeHint& hint) const {
    if (hint.transition.height != 0) return hint.transition.offset_px;
    return has_point(points_->edges[ray]) ? points_->edges[ray].offset_px : -residual_px(ray, 0);
  }

  std::vector<TrialPoint> moved_by_noise(std::size_t ray) const {
    const RayEdge& edge = points_->edges[ray];
    return transformed(trial_normals(ray, trials_), [&](double normal) {
      return TrialPoint{edge.offset_px + normal * rays_[ray].sd_px, has_point(edge) ? 1.0 : 0.0};
    });
  }

  void screen(std::size_t trial) {
    std::vector<ContourPoint> found;
    found.reserve(rays_.size());
    for (std::size_t ray = 0; ray < rays_.size(); ++ray) {
      const TrialPoint& point = rays_[ray].points[trial];
      if (point.weight == 0) continue;
      found.push_back({static_cast<int>(ray), residual_px(ray, point.offset_px), rays_[ray].sd_px,
                       point.weight});
    }
    std::span<const double> near_px;
    if (rays_.size() > kMostRaysScreenedAfresh) near_px = points_->form_px;
    const Outliers outliers =
        element_->reject_outliers ? find_outliers(*element_, found, near_px) : Outliers{};
    std::vector<double> kept(rays_.size(), 1);
    for (const FadingPoint& point : outliers.fading) kept[point.ray] *= point.weight;
    for (const int ray : outliers.rays) kept[ray] = 0;
    for (const ContourPoint& point : found) {
      TriedRay& tried = rays_[point.ray];
      const bool counts = !points_->surely_form.empty() && points_->surely_form[point.ray];
      const double own_px = residual_px(point.ray, points_->edges[point.ray].offset_px);
      tried.pulls_px[trial] = point.weight * (counts ? 1 : kept[point.ray]) *
                              (tried.suspect ? point.residual_px : own_px);
    }
  }

  // With its share of what its neighbours do in step with it. A suspect's pulls hold its own noise,
  // whose variance in so few trials is taken off up to two standard errors.
  double pull_variance_px2(std::size_t ray) const {
    const TriedRay& tried = rays_[ray];
    double variance = 0;
    for_each_near(ray, [&](std::size_t near) {
      variance += covariance_of(tried.pulls_px, rays_[near].pulls_px);
    });
    if (tried.suspect)
      variance -= (1 + 2 * std::sqrt(2.0 / trials_)) * square(own_weight(ray) * tried.sd_px);
    return std::max(0.0, variance);
  }

  // Of the trials in which a point stays near its place, or a ray without one gets one that counts.
  std::vector<double> steady_offsets_px(std::size_t ray) const {
    const RayEdge& edge = points_->edges[ray];
    const TriedRay& tried = rays_[ray];
    std::vector<double> offsets_px;
    for (int trial = 0; trial < trials_; ++trial) {
      const TrialPoint& point = tried.points[trial];
      const bool steady = has_point(edge)
                              ? std::abs(point.offset_px - edge.offset_px) <= kJumpInU * tried.sd_px
                              : tried.pulls_px[trial] != 0;
      if (point.weight > 0 && steady) offsets_px.push_back(point.offset_px);
    }
    return offsets_px;
  }

  void list_borderline() {
    std::vector<std::pair<double, Borderline>> by_effect;
    for (std::size_t ray = 0; ray < rays_.size(); ++ray) {
      RayEdge& edge = points_->edges[ray];
      std::vector<double> offsets_px = steady_offsets_px(ray);
      const double share = static_cast<double>(offsets_px.size()) / trials_;
      if (share == 0 || share == 1 || edge.status == RayStatus::kOutlier) continue;
      if (!has_point(edge)) edge.offset_px = median(std::move(offsets_px));
      const double variance = share * (1 - share);
      by_effect.emplace_back(variance * square(residual_px(ray, edge.offset_px)),
                             Borderline{{static_cast<int>(ray)}, variance});
    }
    std::ranges::stable_sort(by_effect, std::greater{}, [](const auto& one) { return one.first; });
    by_effect.resize(std::min(by_effect.size(), kMaxUnsteadyPeaks));
    for (auto& [effect, bump] : by_effect) points_->borderline.push_back(std::move(bump));
  }

  const ElementPlan* element_;
  ElementPoints* points_;
  std::vector<TriedRay> rays_;  // the planned ones
  int trials_;
};

}  // namespace

void try_unsteady_rays(const Contour& contour, const ImageView& image, const GreyNoise& noise,
                       const ElementPlan& element, ElementPoints& points, ThreadPool& pool) {
  if (element.kind == ShapeKind::kPoint) return;
  ContourTrials trials(element, points);
  if (trials.needed()) trials.run(contour, image, noise, pool);
}

}  // namespace sigmaray
