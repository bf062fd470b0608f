#include "inspection/evaluation/machine_coordinates.h"

#include <fmt/core.h>

#include "geometry/fit.h"

namespace sigmaray {
namespace {

class MachinePointsBuilder {
 public:
  MachinePointsBuilder(const Plan& plan, const Projection& projection,
                       std::span<const ImagePoints> views)
      : plan_(&plan), projection_(&projection), views_(views), numbers_(views.size()) {
    points_.elements.resize(plan.elements.size());
    points_.measurement.slots.resize(plan.elements.size());
    points_.measurement.with_peaks.resize(plan.elements.size());
    problem().scatters.push_back({ErrorSource::kRepeatability});
    std::vector<std::size_t> seen(views.size());
    for (const ElementPlan& element : plan.elements) {
      in_view_.push_back(element.joins.empty() ? seen[element.view]++ : 0);
    }
    for (std::size_t view = 0; view < views.size(); ++view)
      numbers_[view].resize(views[view].points.used.size());
  }

  // The parts of a joined element lie side by side among the points, so that both are stretches of
  // them.
  MachinePoints run() {
    std::vector<bool> done(plan_->elements.size());
    for (std::size_t index = 0; index < done.size(); ++index) {
      if (plan_->elements[index].joins.empty()) continue;
      add_joined(index);
      for (const std::size_t part : plan_->elements[index].joins) done[part] = true;
      done[index] = true;
    }
    for (std::size_t index = 0; index < done.size(); ++index) {
      if (!done[index]) add_seen(index);
    }
    renumber_shared_noise();
    return std::move(points_);
  }

 private:
  Problem& problem() { return points_.measurement.problem; }

  Vec2 stop_of(std::size_t view) const {
    const Vec2 planned = plan_->views.empty() ? Vec2{} : plan_->views[view].stage;
    return norm(projection_->x_axis) * views_[view].input.stage.value_or(planned);
  }

  // `shift_px` is along the ray.
  Vec2 place_of(std::size_t view, const ElementPoints& seen, std::size_t ray,
                double shift_px = 0) const {
    const double offset_px = projection_->edge != nullptr ? projection_->edge->offset_px : 0;
    const Vec2 true_px = seen.position_px(ray) + shift_px * seen.rays[ray].direction -
                         offset_px * seen.to_bright(ray);
    return stop_of(view) + projection_->turned(projection_->mapping->to_unit(true_px));
  }

  double scale() const { return norm(projection_->of_shift({1, 0})); }

  // The circle through all parts' points as the blur has shrunk it.
  std::optional<Shape> shrunk_circle(const ElementPlan& joined) const {
    if (joined.kind != ShapeKind::kCircle) return std::nullopt;
    std::vector<Vec2> places;
    for (const std::size_t part : joined.joins) {
      const std::size_t view = plan_->elements[part].view;
      const ElementPoints& seen = views_[view].elements[in_view_[part]];
      for (std::size_t ray = 0; ray < seen.fitted(); ++ray) {
        const RayEdge& edge = seen.edges[ray];
        if (edge.status != RayStatus::kOk) continue;
        if (edge.profile.size() == 0) return std::nullopt;  // a forecast's points have not shrunk
        places.push_back(place_of(view, seen, ray, -edge.curvature_px));
      }
    }
    const Fit fit = fit_shape(ShapeKind::kCircle, places);
    return fit.ok() ? std::optional(fit.shape) : std::nullopt;
  }

  // A part of a circle gets that circle's correction for curvature in place of its own.
  void add_seen(std::size_t index, const std::optional<Shape>& circle = {}) {
    const std::size_t view = plan_->elements[index].view;
    const ImagePoints& image = views_[view];
    const ElementPoints& seen = image.elements[in_view_[index]];
    ElementResult& element = points_.elements[index] = {
        .name = seen.name,
        .kind = seen.fit_px.kind,
        .failure = seen.failure,
        .fit_px = seen.fit_px,
        .polarity = seen.polarity,
        .blur_px = seen.blur_px,
        .borderline = seen.borderline,
        .view = view,
        .flaws = seen.flaws,
        .unseen = {scale() * seen.unseen_px.ahead, scale() * seen.unseen_px.back}};
    const std::size_t first = problem().points.size();
    const std::vector<RayIndex>& all_used = image.points.used;
    std::size_t used = std::ranges::lower_bound(all_used, in_view_[index], {}, &RayIndex::element) -
                       all_used.begin();
    element.points.reserve(seen.planned());
    for (std::size_t ray = 0; ray < seen.rays.size(); ++ray) {
      const RayEdge& edge = seen.edges[ray];
      auto& added = ray < seen.fitted() ? element.between : element.on_peaks;
      PointResult& point =
          (ray < seen.planned() ? element.points : added)
              .emplace_back(
                  PointResult{.ray = seen.rays[ray],
                              .status = edge.status,
                              .position_px = seen.position_px(ray),
                              .position = place_of(view, seen, ray),
                              .clipped = edge.clipped,
                              .along = normalized(projection_->turned(seen.rays[ray].direction))});
      if (point.status != RayStatus::kOk) continue;
      double radius_px =
          seen.fit_px.kind == ShapeKind::kCircle && element.ok() ? seen.fit_px.radius : HUGE_VAL;
      if (circle) {
        const double cosine = dot(circle->normal_at(point.position), point.along);
        const double outward_px = shrinking_px(edge, circle->radius / scale(), std::abs(cosine));
        point.position =
            place_of(view, seen, ray, std::copysign(outward_px, cosine) - edge.curvature_px);
        radius_px = std::copysign(circle->radius / scale(), cosine);
      }
      add_used({&image, used++, radius_px}, view, point);
    }
    if (element.ok())
      add_fit(index, first, projection_->turned(element.fit_px.direction), {stop_of(view)});
  }

  void add_used(const PointOrigin& origin, std::size_t view, PointResult& point) {
    const std::size_t used = origin.used;
    const ImagePoints& image = views_[view];
    const PointScatter& scatter = image.repeatability.points[used];
    point.features = image.points.features[used];
    point.extrapolated = scatter.extrapolated;
    point.u_px = scatter.u_px;
    point.weight = origin.element().weight(origin.element().edges[origin.index().ray]);
    weights_.push_back(point.weight);
    point.u = scale() * scatter.u_px;
    point.u_mcm = scale() * point.features[Feature::kUMcm];
    numbers_[view][used] = static_cast<int>(problem().points.size());
    points_.origins.push_back(origin);
    problem().points.push_back(point.position);
    problem().scatters[0].shifts.push_back(
        projection_->of_shift(scatter.own_u_px * point.ray.direction));
  }

  void add_joined(std::size_t index) {
    const ElementPlan& plan = plan_->elements[index];
    ElementResult& joined =
        points_.elements[index] = {.name = plan.name, .kind = plan.kind, .failure = ""};
    joined.view.reset();
    const std::size_t first = problem().points.size();
    std::vector<Vec2> stops;
    const std::optional<Shape> circle = shrunk_circle(plan);
    for (const std::size_t part : plan.joins) {
      add_seen(part, circle);
      const ElementResult& seen = points_.elements[part];
      for (Borderline bump : seen.borderline) {
        for (int& ray : bump.rays) ray += static_cast<int>(joined.points.size());
        joined.borderline.push_back(std::move(bump));
      }
      joined.points.insert(joined.points.end(), seen.points.begin(), seen.points.end());
      // Its points are one stretch, so its parts' peaks count in its fit.
      for (const auto* added : {&seen.between, &seen.on_peaks})
        joined.between.insert(joined.between.end(), added->begin(), added->end());
      const double unseen = std::max({joined.unseen.ahead, seen.unseen.ahead, seen.unseen.back});
      joined.unseen = {unseen, unseen};
      if (!seen.ok()) joined.failure = fmt::format("{}: {}", seen.name, seen.failure);
      stops.push_back(stop_of(plan_->elements[part].view));
    }
    if (joined.ok())
      add_fit(index, first, problem().points.back() - problem().points[first], std::move(stops));
  }

  std::vector<double> weights_of(std::size_t first, std::size_t count) const {
    const auto weights = std::span(weights_).subspan(first, count);
    return {weights.begin(), weights.end()};
  }

  void add_fit(std::size_t index, std::size_t first, Vec2 heading, std::vector<Vec2> stops) {
    ElementResult& element = points_.elements[index];
    const auto all = std::span(problem().points).subspan(first);
    const auto fitted = all.first(
        all.size() - std::ranges::count(element.on_peaks, RayStatus::kOk, &PointResult::status));
    const std::vector<double> weights = weights_of(first, fitted.size());
    const Fit fit = fit_shape(element.kind, fitted, heading, weights);
    element.failure = fit.failure;
    element.fit = fit.shape;
    if (!fit.ok()) return;
    MeasurementModel& model = points_.measurement;
    model.slots[index] = problem().elements.size();
    problem().elements.push_back({fit.shape, first, fitted.size(), weights});
    model.stops.push_back(stops);
    if (fitted.size() == all.size()) return;
    const Fit with_peaks = fit_shape(element.kind, all, heading, weights_of(first, all.size()));
    element.failure = with_peaks.failure;
    model.with_peaks[index] = problem().elements.size();
    problem().elements.push_back(
        {with_peaks.shape, first, all.size(), weights_of(first, all.size())});
    model.stops.push_back(std::move(stops));
  }

  void renumber_shared_noise() {
    SharedNoise& all = problem().scatters[0].shared;
    all.leader.resize(problem().points.size());
    for (std::size_t view = 0; view < views_.size(); ++view) {
      const SharedNoise& own = views_[view].points.shared;
      const std::vector<int>& number = numbers_[view];
      for (std::size_t i = 0; i < own.leader.size(); ++i)
        all.leader[number[i]] = number[own.leader[i]];
      for (const auto& [first, second, correlation] : own.overlaps) {
        all.overlaps.push_back({std::min(number[first], number[second]),
                                std::max(number[first], number[second]), correlation});
      }
    }
  }

  const Plan* plan_;
  const Projection* projection_;
  std::span<const ImagePoints> views_;
  std::vector<std::size_t> in_view_;       // each element's index in its view
  std::vector<std::vector<int>> numbers_;  // for each view's used points, those in the problem
  std::vector<double> weights_;            // of the problem's points
  MachinePoints points_;
};

}  // namespace

MachinePoints to_machine_coordinates(const Plan& plan, const Projection& projection,
                                     std::span<const ImagePoints> views) {
  return MachinePointsBuilder(plan, projection, views).run();
}

}  // namespace sigmaray
