#include "inspection/coherence.h"

#include <algorithm>

#include "geometry/fit.h"

namespace sigmaray {
namespace {

constexpr double kCloseInTolerances = 0.25;
constexpr double kCrispShare = 0.9;
constexpr double kLogOdds = 7;  // about a thousand to one against chance

// The share of the rays in the image whose member lies within so many tolerances of the course.
double share_within(const Trace& trace, std::span<const SurveyedRay> rays, double tolerances) {
  double seen = 0;
  double hits = 0;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    const Transition* member = trace.members[i];
    if (member != nullptr || rays[i].covers(0)) ++seen;
    if (member != nullptr && std::abs(member->offset_px - trace.course.offset_px(rays[i].ray)) <=
                                 tolerances * tolerance_px(trace.blur_px)) {
      ++hits;
    }
  }
  return hits / seen;
}

// Transitions like the trace's, per pixel of ray, that are neither its own nor a crisp trace's.
double clutter_per_px(const Trace& trace, std::span<const SurveyedRay> rays,
                      std::span<const Trace* const> crisp) {
  double count = 0;
  double length_px = 0;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    length_px += rays[i].to_px - rays[i].from_px;
    for (const Transition& transition : rays[i].transitions) {
      const auto owns = [&](const Trace* other) { return other->members[i] == &transition; };
      if (trace.sign * transition.height > trace.height / 2 && !owns(&trace) &&
          std::ranges::none_of(crisp, owns)) {
        ++count;
      }
    }
  }
  return count / length_px;
}

// Rays closer together than the blur see the same texture.
double independent_rays(const Trace& trace, std::span<const SurveyedRay> rays) {
  const double spacing_px = norm(rays[1].ray.origin_px - rays[0].ray.origin_px);
  const auto seen = std::ranges::count_if(rays, [](const auto& ray) { return ray.covers(0); });
  return 1 + static_cast<double>(seen) * std::min(1.0, spacing_px / (2 + 3 * trace.blur_px));
}

// Minus the logarithm, per ray, of the chance of such a share of hits (Chernoff's bound).
double surprise(double share, double chance) {
  if (share <= chance) return 0;
  const double misses = share < 1 ? (1 - share) * std::log((1 - share) / (1 - chance)) : 0;
  return share * std::log(share / chance) + misses;
}

bool beats_chance(const ElementPlan& element, const Trace& trace, std::span<const SurveyedRay> rays,
                  double clutter) {
  if (clutter == 0) return true;
  return std::ranges::any_of(std::array{1.0, kCloseInTolerances}, [&](double tolerances) {
    const double width_px = 2 * tolerances * tolerance_px(trace.blur_px);
    const double log_courses =
        minimum_points(element.kind) * std::log(2 + 4 * element.search_px / width_px);
    const double chance = std::min(0.99, width_px * clutter);
    return independent_rays(trace, rays) * surprise(share_within(trace, rays, tolerances), chance) >
           log_courses + kLogOdds;
  });
}

}  // namespace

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
