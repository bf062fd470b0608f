#include "inspection/contour/contour_significance.h"

#include <algorithm>

#include "geometry/fit.h"

namespace sigmaray {
namespace {

constexpr double kCloseInTolerances = 0.25;
constexpr double kCrispShare = 0.9;
constexpr double kLeastLooseRays = 6;
constexpr double kLogOdds = 7;  // about a thousand to one against chance

bool is_like(const Trace& trace, const Transition& transition) {
  return trace.sign * transition.height > trace.height / 2;
}

bool hits(const Trace& trace, const Ray& ray, const Transition& transition, double tolerances) {
  return is_like(trace, transition) &&
         std::abs(transition.offset_px - trace.course.offset_px(ray)) <=
             tolerances * tolerance_px(trace.blur_px);
}

// The share of the rays in the image whose member lies within so many tolerances of the course.
double share_within(const Trace& trace, std::span<const SurveyedRay> rays, double tolerances) {
  double seen = 0;
  double count = 0;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    const Transition* member = trace.members[i];
    if (member != nullptr || rays[i].covers(0)) ++seen;
    if (member != nullptr && hits(trace, rays[i].ray, *member, tolerances)) ++count;
  }
  return count / seen;
}

// Like transitions off the course, per pixel of ray, without those of crisp traces. The trace's own
// count only among others: in clean surroundings they are its form.
double clutter_per_px(const Trace& trace, std::span<const SurveyedRay> rays,
                      std::span<const Trace* const> crisp) {
  double foreign = 0;
  double own = 0;
  double length_px = 0;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    length_px += std::max(0.0, rays[i].to_px - rays[i].from_px - 4 * tolerance_px(trace.blur_px));
    for (const Transition& transition : rays[i].transitions) {
      const auto owns = [&](const Trace* other) { return other->members[i] == &transition; };
      if (is_like(trace, transition) && !hits(trace, rays[i].ray, transition, 1) &&
          std::ranges::none_of(crisp, owns)) {
        ++(owns(&trace) ? own : foreign);
      }
    }
  }
  return (foreign + std::min(own, foreign)) / std::max(1.0, length_px);
}

// Rays closer together than the blur see the same texture.
double independent_rays(const Trace& trace, std::span<const SurveyedRay> rays) {
  const auto on_course = [&](const Ray& ray) { return ray.at(trace.course.offset_px(ray)); };
  double sum = 0;
  for (std::size_t i = 1; i < rays.size(); ++i) {
    if (!rays[i].covers(0)) continue;
    const double spacing_px = norm(on_course(rays[i].ray) - on_course(rays[i - 1].ray));
    sum += std::min(1.0, spacing_px / (2 + 4 * trace.blur_px));
  }
  return 1 + sum;
}

bool beats_chance(const ElementPlan& element, const Trace& trace, std::span<const SurveyedRay> rays,
                  double clutter) {
  const double independent = independent_rays(trace, rays);
  const double loose = share_within(trace, rays, 1);
  // Any smooth blob passes for a loose fragment of a few independent points.
  if (loose < kCrispShare && loose * independent < kLeastLooseRays &&
      share_within(trace, rays, kCloseInTolerances) < kCrispShare * loose) {
    return false;
  }
  if (clutter == 0) return true;
  double farthest_px = 0;
  for (const SurveyedRay& ray : rays) {
    farthest_px = std::max(farthest_px, std::abs(trace.course.offset_px(ray.ray)));
  }
  return std::ranges::any_of(std::array{1.0, kCloseInTolerances}, [&](double tolerances) {
    const double width_px = 2 * tolerances * tolerance_px(trace.blur_px);
    // The farther from the nominal, the more courses chance has had to choose from.
    const double log_courses =
        (minimum_points(element.kind) + 1) * std::log(1 + 2 * farthest_px / width_px);
    const double chance = std::min(0.99, width_px * clutter);
    return independent * surprise(share_within(trace, rays, tolerances), chance) >
           log_courses + kLogOdds;
  });
}

}  // namespace

double surprise(double share, double chance) {
  if (share <= chance) return 0;
  const double misses = share < 1 ? (1 - share) * std::log((1 - share) / (1 - chance)) : 0;
  return share * std::log(share / chance) + misses;
}

std::vector<Trace> coherent_traces(const ElementPlan& element, std::span<const SurveyedRay> rays,
                                   const std::vector<Trace>& traces) {
  std::vector<const Trace*> crisp;
  for (const Trace& trace : traces) {
    if (share_within(trace, rays, kCloseInTolerances) >= kCrispShare) crisp.push_back(&trace);
  }
  std::vector<Trace> kept;
  for (const Trace& trace : traces) {
    if (std::ranges::find(crisp, &trace) != crisp.end() ||
        beats_chance(element, trace, rays, clutter_per_px(trace, rays, crisp))) {
      kept.push_back(trace);
    }
  }
  return kept;
}

}  // namespace sigmaray
