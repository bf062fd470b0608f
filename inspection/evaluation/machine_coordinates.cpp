#include "inspection/evaluation/machine_coordinates.h"

#include <fmt/core.h>

#include "geometry/fit.h"
#include "uncertainty/propagation/propagation.h"

namespace sigmaray {
namespace {

class Placer {
 public:
  Placer(const Plan& plan, const Projection& projection, std::span<const ImagePoints> sightings)
      : plan_(&plan), projection_(&projection), sightings_(sightings), numbers_(sightings.size()) {
    points_.elements.resize(plan.elements.size());
    points_.measurement.slots.resize(plan.elements.size());
    problem().scatters.push_back({ErrorSource::kRepeatability});
    std::vector<std::size_t> seen(sightings.size());
    for (const ElementPlan& element : plan.elements) {
      in_view_.push_back(element.joins.empty() ? seen[element.view]++ : 0);
    }
    for (std::size_t view = 0; view < sightings.size(); ++view)
      numbers_[view].resize(sightings[view].used.size());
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

  Vec2 stop_of(const ImagePoints& sighting) const {
    return norm(projection_->x_axis) * sighting.stage.value_or(Vec2{});
  }

  void add_seen(std::size_t index) {
    const std::size_t view = plan_->elements[index].view;
    const ImagePoints& sighting = sightings_[view];
    ElementResult& element = points_.elements[index] = sighting.result.elements[in_view_[index]];
    element.view = view;
    const double scale = norm(projection_->of_shift({1, 0}));
    const double offset_px = projection_->edge != nullptr ? projection_->edge->offset_px : 0;
    const std::size_t first = problem().points.size();
    auto used = std::ranges::lower_bound(sighting.used, in_view_[index], {}, &RayIndex::element);
    for (std::size_t ray = 0; ray < element.points.size(); ++ray) {
      PointResult& point = element.points[ray];
      const Vec2 true_px =
          point.position_px - offset_px * sighting.to_bright({in_view_[index], ray});
      point.position =
          stop_of(sighting) + projection_->turned(projection_->mapping->to_unit(true_px));
      point.u = scale * point.u_px;
      point.u_mcm = scale * point.features[Feature::kUMcm];
      if (point.status != RayStatus::kOk) continue;
      numbers_[view][used - sighting.used.begin()] = static_cast<int>(problem().points.size());
      points_.origins.push_back({&sighting, *used++});
      problem().points.push_back(point.position);
      problem().scatters[0].shifts.push_back(
          projection_->of_shift(point.own_u_px * point.ray.direction));
    }
    if (element.ok())
      add_fit(index, first, projection_->turned(element.fit_px.direction), {stop_of(sighting)});
  }

  void add_joined(std::size_t index) {
    const ElementPlan& plan = plan_->elements[index];
    ElementResult& joined =
        points_.elements[index] = {.name = plan.name, .kind = plan.kind, .failure = ""};
    joined.view.reset();
    const std::size_t first = problem().points.size();
    std::vector<Vec2> stops;
    for (const std::size_t part : plan.joins) {
      add_seen(part);
      const ElementResult& seen = points_.elements[part];
      for (Borderline bump : seen.borderline) {
        for (int& ray : bump.rays) ray += static_cast<int>(joined.points.size());
        joined.borderline.push_back(std::move(bump));
      }
      joined.points.insert(joined.points.end(), seen.points.begin(), seen.points.end());
      if (!seen.ok()) joined.failure = fmt::format("{}: {}", seen.name, seen.failure);
      stops.push_back(stop_of(sightings_[plan_->elements[part].view]));
    }
    if (joined.ok())
      add_fit(index, first, problem().points.back() - problem().points[first], std::move(stops));
  }

  void add_fit(std::size_t index, std::size_t first, Vec2 heading, std::vector<Vec2> stops) {
    ElementResult& element = points_.elements[index];
    const Fit fit = fit_shape(element.kind, std::span(problem().points).subspan(first), heading);
    element.failure = fit.failure;
    element.fit = fit.shape;
    if (!fit.ok()) return;
    points_.measurement.slots[index] = problem().elements.size();
    problem().elements.push_back({fit.shape, first, problem().points.size() - first});
    points_.measurement.stops.push_back(std::move(stops));
  }

  void renumber_shared_noise() {
    SharedNoise& all = problem().scatters[0].shared;
    all.leader.resize(problem().points.size());
    for (std::size_t view = 0; view < sightings_.size(); ++view) {
      const SharedNoise& own = sightings_[view].shared;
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
  std::span<const ImagePoints> sightings_;
  std::vector<std::size_t> in_view_;       // each element's index in its sighting
  std::vector<std::vector<int>> numbers_;  // for each sighting's used points, those in the problem
  MachinePoints points_;
};

}  // namespace

MachinePoints place(const Plan& plan, const Projection& projection,
                    std::span<const ImagePoints> sightings) {
  return Placer(plan, projection, sightings).run();
}

}  // namespace sigmaray
