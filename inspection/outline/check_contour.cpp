#include "inspection/outline/check_contour.h"

#include <algorithm>

#include "core/transformed.h"
#include "inspection/contour/contour_diagnostics.h"
#include "inspection/contour/edge_hints.h"
#include "inspection/contour/unsteady_rays.h"
#include "inspection/outline/added_rays.h"
#include "inspection/outline/teeth.h"
#include "inspection/outline/trace_outline.h"

namespace sigmaray {
namespace {

constexpr double kManyBeyondSearch = 0.1;
constexpr int kGapsOfClutter = 3;
constexpr int kBesideDust = 3;  // outline points

class ContourCheck {
 public:
  ContourCheck(const ImageView& image, const GreyNoise& noise, const ElementPlan& element,
               ElementPoints& points, ThreadPool& pool)
      : image_(&image),
        noise_(&noise),
        element_(&element),
        points_(&points),
        outline_(&points.outline),
        pool_(&pool),
        flaws_(find_flaws(element, points.outline)),
        teeth_(find_teeth(points.outline, flaws_)) {}

  void run() {
    // So many gaps come from the surroundings rather than the part, and are a doubt either way.
    const auto open = [](const Flaw& flaw) { return flaw.is_gap() && !flaw.allowed; };
    if (std::ranges::count_if(flaws_.all, open) >= kGapsOfClutter) points_->outline.plain = false;
    leave_out_rays_in_gaps();
    // Amid texture, the outline is less sure than the rays, and would make them come and go.
    bool changed = outline_->plain && restore_outliers();
    changed |= recover_lost_rays();
    mark_usable();
    changed |= add_rays_between();
    if (changed) fit_again(*element_, *points_);
    if (element_->needs_peaks && points_->failure.empty()) add_rays_on_peaks();
    points_->flaws = flaws_.all;
    warn_of_search();
    if (!teeth_) return;
    points_->diagnostics.add_about(element_->name, "teeth",
                                   "the contour has teeth {:.1f} px apart, which the blur flattens "
                                   "from about {:.1f} to {:.1f} px",
                                   teeth_->pitch_px, 2 * (teeth_->seen_px + teeth_->lost_px),
                                   2 * teeth_->seen_px);
  }

 private:
  bool is_form(int place) const {
    const Flaw* flaw = flaws_.at(place);
    return outline_->points[place].sight == Sight::kEdge && (flaw == nullptr || flaw->counts);
  }

  bool grazes_gap(int place) const {
    return std::ranges::any_of(std::array{-2, 0, 2}, [&](int step) {
      const Flaw* flaw = flaws_.at(outline_->index(place + step));
      return flaw != nullptr && flaw->is_gap();
    });
  }

  void leave_out_rays_in_gaps() {
    for (std::size_t ray = 0; ray < points_->planned(); ++ray) {
      RayStatus& status = points_->edges[ray].status;
      if (status == RayStatus::kOutlier && grazes_gap(outline_->of_ray[ray]))
        status = RayStatus::kNoEdge;
    }
  }

  // Whether a ray's point is no dust: it lies on damage or teeth, or with the outline on the dark
  // side.
  bool counts(std::size_t ray) const {
    const int place = outline_->of_ray[ray];
    const OutlinePoint& point = outline_->points[place];
    const double apart_px = std::abs(dot(point.normal, points_->position_px(ray) - point.at_px()));
    return is_form(place) && (flaws_.at(place) != nullptr || teeth_ ||
                              (outline_->backlit && apart_px < -flaws_.departures_px[place] / 2));
  }

  bool restore_outliers() {
    std::erase_if(points_->borderline,
                  [&](const Borderline& bump) { return counts(bump.rays.front()); });
    bool any = false;
    for (std::size_t ray = 0; ray < points_->planned(); ++ray) {
      RayEdge& edge = points_->edges[ray];
      points_->surely_form.push_back(counts(ray));
      if (!points_->surely_form.back()) continue;
      any = any || edge.status == RayStatus::kOutlier || edge.inlier_weight < 1;
      if (edge.status == RayStatus::kOutlier) edge.status = RayStatus::kOk;
      edge.inlier_weight = 1;
    }
    return any;
  }

  // The edges where the rays pass the outline's places.
  std::vector<RayEdge> edges_on(std::span<const Ray> rays, std::span<const int> places) const {
    const std::vector<ScannedRay> scanned = scan_rays(*image_, *noise_, *element_, rays, *pool_);
    std::vector<EdgeHint> hints;
    for (std::size_t i = 0; i < rays.size(); ++i) {
      hints.push_back(hint_near(scanned[i], offset_on(rays[i], places[i]),
                                tolerance_px(outline_->blur_px), outline_->bright_side));
    }
    return find_edges(*image_, *noise_, element_->edge, hints, *pool_);
  }

  double offset_on(const Ray& ray, int place) const {
    return dot(ray.direction, outline_->points[place].at_px() - ray.origin_px);
  }

  bool recover_lost_rays() {
    std::vector<std::size_t> lost;
    for (std::size_t ray = 0; ray < points_->planned(); ++ray) {
      const int place = outline_->of_ray[ray];
      if (points_->edges[ray].status != RayStatus::kNoEdge || !is_form(place) || grazes_gap(place))
        continue;
      const Ray& own = points_->rays[ray];
      // Amid texture, only the fit is sure enough to say where the edge lies.
      const Vec2 edge_px =
          outline_->plain ? outline_->points[place].at_px() : outline_->points[place].foot_px;
      if (std::abs(dot(own.direction, edge_px - own.origin_px)) > own.reach_px - 0.5) {
        beyond_search_.push_back(place);
      } else if (outline_->plain) {
        lost.push_back(ray);
      }
    }
    std::vector<RayEdge> edges =
        edges_on(transformed(lost, [&](std::size_t ray) { return points_->rays[ray]; }),
                 transformed(lost, [&](std::size_t ray) { return outline_->of_ray[ray]; }));
    for (std::size_t i = 0; i < lost.size(); ++i) {
      if (edges[i].status == RayStatus::kOk) points_->edges[lost[i]] = std::move(edges[i]);
    }
    return !lost.empty();
  }

  // Beside a ray that met dust, another edge or too little contrast, the outline is not to be
  // trusted.
  void mark_usable() {
    for (int i = 0; i < outline_->size(); ++i) sampling_.usable.push_back(is_form(i));
    const int spacing = outline_->size() / static_cast<int>(points_->planned());
    for (std::size_t ray = 0; ray < points_->planned(); ++ray) {
      const RayStatus status = points_->edges[ray].status;
      const int place = outline_->of_ray[ray];
      if (status == RayStatus::kOk) sampling_.taken.push_back(place);
      if (status == RayStatus::kOk || status == RayStatus::kNoEdge) continue;
      const int beside =
          status == RayStatus::kOutlier ? std::max(kBesideDust, spacing / 2) : spacing;
      for (int i = place - beside; i <= place + beside; ++i) {
        if (flaws_.at(outline_->index(i)) == nullptr) sampling_.usable[outline_->index(i)] = false;
      }
    }
  }

  // Returns how many gave a point.
  std::size_t add_rays(const std::vector<int>& places, RayStatus status = RayStatus::kOk) {
    const std::vector<Ray> rays = transformed(places, [&](int place) {
      return Ray{outline_->points[place].at_px(), outline_->points[place].normal,
                 element_->search_px};
    });
    std::vector<RayEdge> edges = edges_on(rays, places);
    const std::size_t before = points_->rays.size();
    for (std::size_t i = 0; i < rays.size(); ++i) {
      if (edges[i].status != RayStatus::kOk) continue;
      edges[i].status = status;
      points_->rays.push_back(rays[i]);
      points_->edges.push_back(std::move(edges[i]));
      if (status == RayStatus::kOk) sampling_.taken.push_back(places[i]);
    }
    return points_->rays.size() - before;
  }

  void warn_of_search() {
    if (static_cast<double>(beyond_search_.size()) <=
        kManyBeyondSearch * static_cast<double>(points_->planned()))
      return;
    const Vec2 shift = points_->fit_px.centre - nominal_shape(*element_).centre;
    points_->diagnostics.add_about(element_->name, "outside-search",
                                   "the edge lies beyond the `search` of {} of {} rays; move the "
                                   "element by ({}, {}) px, widen `search`, or use [locate]",
                                   beyond_search_.size(), points_->planned(), std::lround(shift.x),
                                   std::lround(shift.y));
  }

  bool add_rays_between() {
    points_->between = add_rays(beyond_search_);
    if (outline_->plain || teeth_)
      points_->between += add_rays(places_between(*outline_, points_->fit_px, sampling_));
    if (points_->between == 0) return false;
    points_->diagnostics.add_about(
        element_->name, "rays-added",
        "{} rays were added to the fit, as the {} planned ones miss a part of the form",
        points_->between, points_->planned());
    return true;
  }

  void add_rays_on_peaks() {
    const Flaw* speck = nullptr;
    for (const Flaw& flaw : flaws_.all) {
      if (flaw.kind == FlawKind::kSpeck && !flaw.counts &&
          (speck == nullptr || flaw.height_px > speck->height_px))
        speck = &flaw;
      // A tab that reaches past the search range keeps a pin out all the same.
      for (int i = flaw.first; !flaw.allowed && i < flaw.first + flaw.count; ++i) {
        sampling_.usable[outline_->index(i)] =
            outline_->points[outline_->index(i)].sight == Sight::kEdge;
      }
    }
    std::vector<int> peaks = missed_peaks(*outline_, points_->fit_px, sampling_);
    // Amid texture, a ray on a slight peak may meet a spot beside the edge, in some frames only.
    // Such a peak is left to `unseen_px`.
    if (!outline_->plain && !teeth_)
      std::erase_if(peaks, [&](int place) { return flaws_.at(place) == nullptr; });
    points_->on_peaks = add_rays(peaks);
    if (speck != nullptr)
      points_->on_peaks += add_rays({outline_->index(speck->peak)}, RayStatus::kOutlier);
    if (points_->on_peaks > 0) fit_again(*element_, *points_);
    const std::vector<double> residuals = steady_residuals(*outline_, points_->fit_px);
    points_->unseen_px = {unseen_px(residuals, 1), unseen_px(residuals, -1)};
  }

  // How far the outline, with what the blur has taken from its peaks, reaches beyond all points.
  double unseen_px(std::vector<double> heights, double sign) const {
    for (double& height : heights) height *= sign;
    double met = 0;
    for (const int place : sampling_.taken) met = std::max(met, heights[place]);
    for (const Flaw& flaw : flaws_.all) {
      if (!flaw.counts || sign * outline_->bright_side * flaw.height_px < 0) continue;
      // As a Gaussian bump, whose area the blur keeps. By convention, its height at most doubles.
      const double width_px =
          flaw.area_px2 / std::abs(flaw.height_px) / std::sqrt(2 * std::numbers::pi);
      const double kept = std::sqrt(std::max(0.25, 1 - square(outline_->blur_px / width_px)));
      heights[outline_->index(flaw.peak)] += std::abs(flaw.height_px) * (1 / kept - 1);
    }
    double highest = met;
    for (int i = 0; i < outline_->size(); ++i) {
      if (sampling_.usable[i]) highest = std::max(highest, heights[i]);
    }
    return (highest - met > least_peak_px(*outline_) ? highest - met : 0) +
           (teeth_ ? teeth_->lost_px : 0);
  }

  const ImageView* image_;
  const GreyNoise* noise_;
  const ElementPlan* element_;
  ElementPoints* points_;
  const TracedOutline* outline_;
  ThreadPool* pool_;
  Flaws flaws_;
  std::optional<Teeth> teeth_;
  Sampling sampling_;
  std::vector<int> beyond_search_;  // places whose planned rays do not reach the edge
};

}  // namespace

ElementPoints checked_points_on(const Contour& contour, const ImageView& image,
                                const GreyNoise& noise, const ElementPlan& element,
                                ThreadPool& pool) {
  ElementPoints points = points_on(contour, image, noise, element, pool);
  if (points.failure.empty() && element.kind != ShapeKind::kPoint) {
    points.outline = trace_outline(image, noise, element, contour, points);
    ContourCheck(image, noise, element, points, pool).run();
  }
  if (!points.failure.empty()) return points;
  try_unsteady_rays(contour, image, noise, element, points, pool);
  diagnose_points(element, points);
  return points;
}

}  // namespace sigmaray
