#include "inspection/contour/contour_significance.h"

#include <algorithm>

#include "geometry/fit.h"

namespace sigmaray {
namespace {

constexpr double kCloseInTolerances = 0.25;
constexpr double kCrispShare = 0.9;
constexpr double kMinLooseRays = 6;
constexpr double kLogOdds = 7;  // about a thousand to one against chance

bool is_like(const ContourHypothesis& hypothesis, const Transition& transition) {
  return hypothesis.sign * transition.height > hypothesis.height / 2;
}

bool hits(const ContourHypothesis& hypothesis, const Ray& ray, const Transition& transition,
          double tolerances) {
  return is_like(hypothesis, transition) &&
         std::abs(transition.offset_px - hypothesis.model.offset_px(ray)) <=
             tolerances * tolerance_px(hypothesis.blur_px);
}

// The share of the rays in the image whose member lies within so many tolerances of the model.
double share_within(const ContourHypothesis& hypothesis, std::span<const ScannedRay> rays,
                    double tolerances) {
  double seen = 0;
  double count = 0;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    const Transition* member = hypothesis.members[i];
    if (member != nullptr || rays[i].covers(0)) ++seen;
    if (member != nullptr && hits(hypothesis, rays[i].ray, *member, tolerances)) ++count;
  }
  return count / seen;
}

// Like transitions off the model, per pixel of ray, without those of crisp hypotheses. The
// hypothesis's own count only among others: in clean surroundings they are its form.
double clutter_per_px(const ContourHypothesis& hypothesis, std::span<const ScannedRay> rays,
                      std::span<const ContourHypothesis* const> crisp) {
  double foreign = 0;
  double own = 0;
  double length_px = 0;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    length_px +=
        std::max(0.0, rays[i].to_px - rays[i].from_px - 4 * tolerance_px(hypothesis.blur_px));
    for (const Transition& transition : rays[i].transitions) {
      const auto owns = [&](const ContourHypothesis* other) {
        return other->members[i] == &transition;
      };
      if (is_like(hypothesis, transition) && !hits(hypothesis, rays[i].ray, transition, 1) &&
          std::ranges::none_of(crisp, owns)) {
        ++(owns(&hypothesis) ? own : foreign);
      }
    }
  }
  return (foreign + std::min(own, foreign)) / std::max(1.0, length_px);
}

// Rays closer together than the blur see the same texture.
double independent_rays(const ContourHypothesis& hypothesis, std::span<const ScannedRay> rays) {
  const auto on_model = [&](const Ray& ray) { return ray.at(hypothesis.model.offset_px(ray)); };
  double sum = 0;
  for (std::size_t i = 1; i < rays.size(); ++i) {
    if (!rays[i].covers(0)) continue;
    const double spacing_px = norm(on_model(rays[i].ray) - on_model(rays[i - 1].ray));
    sum += std::min(1.0, spacing_px / (2 + 4 * hypothesis.blur_px));
  }
  return 1 + sum;
}

bool beats_chance(const ElementPlan& element, const ContourHypothesis& hypothesis,
                  std::span<const ScannedRay> rays, double clutter) {
  const double independent = independent_rays(hypothesis, rays);
  const double loose = share_within(hypothesis, rays, 1);
  // Any smooth blob passes for a loose fragment of a few independent points.
  if (loose < kCrispShare && loose * independent < kMinLooseRays &&
      share_within(hypothesis, rays, kCloseInTolerances) < kCrispShare * loose) {
    return false;
  }
  if (clutter == 0) return true;
  double farthest_px = 0;
  for (const ScannedRay& ray : rays) {
    farthest_px = std::max(farthest_px, std::abs(hypothesis.model.offset_px(ray.ray)));
  }
  return std::ranges::any_of(std::array{1.0, kCloseInTolerances}, [&](double tolerances) {
    const double width_px = 2 * tolerances * tolerance_px(hypothesis.blur_px);
    // The farther from the nominal, the more models chance has had to choose from.
    const double log_models =
        (minimum_points(element.kind) + 1) * std::log(1 + 2 * farthest_px / width_px);
    const double chance = std::min(0.99, width_px * clutter);
    return independent * surprise(share_within(hypothesis, rays, tolerances), chance) >
           log_models + kLogOdds;
  });
}

}  // namespace

double surprise(double share, double chance) {
  if (share <= chance) return 0;
  const double misses = share < 1 ? (1 - share) * std::log((1 - share) / (1 - chance)) : 0;
  return share * std::log(share / chance) + misses;
}

std::vector<ContourHypothesis> significant_contours(
    const ElementPlan& element, std::span<const ScannedRay> rays,
    const std::vector<ContourHypothesis>& hypotheses) {
  std::vector<const ContourHypothesis*> crisp;
  for (const ContourHypothesis& hypothesis : hypotheses) {
    if (share_within(hypothesis, rays, kCloseInTolerances) >= kCrispShare)
      crisp.push_back(&hypothesis);
  }
  std::vector<ContourHypothesis> kept;
  for (const ContourHypothesis& hypothesis : hypotheses) {
    if (std::ranges::find(crisp, &hypothesis) != crisp.end() ||
        beats_chance(element, hypothesis, rays, clutter_per_px(hypothesis, rays, crisp))) {
      kept.push_back(hypothesis);
    }
  }
  return kept;
}

}  // namespace sigmaray
