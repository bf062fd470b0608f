#include "inspection/contour/choose_contour.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/transformed.h"
#include "edge/rays.h"
#include "inspection/contour/contour_significance.h"

namespace sigmaray {
namespace {

constexpr double kPointFlankPx = 12;
constexpr double kMinSupport = 0.25;
constexpr double kWeakSupport = 0.6;
constexpr double kFaintShare = 0.02;  // of its height, below which a neighbour cannot move an edge
constexpr double kClutterShare = 0.12;  // below which it counts only as part of a contour
constexpr double kTiePx = 1;

// A point's one ray will do unless it crosses many like edges. Then its edge must run on sideways.
std::vector<ScannedRay> scan(const ImageView& image, const GreyNoise& noise,
                             const ElementPlan& element, const SearchRays& laid, ThreadPool& pool) {
  std::vector<ScannedRay> rays = scan_rays(image, noise, element, laid.rays, pool);
  for (std::size_t i = 0; i < rays.size(); ++i) rays[i].planned = i % laid.stride == 0;
  if (element.kind != ShapeKind::kPoint) return rays;
  const std::vector<Transition>& found = rays.front().transitions;
  double highest = 0;
  for (const Transition& one : found) highest = std::max(highest, std::abs(one.height));
  const auto high = [&](const Transition& one) { return std::abs(one.height) > highest / 4; };
  if (std::ranges::count_if(found, high) <= 2) return rays;
  const Ray& ray = laid.rays.front();
  const Vec2 flank = kPointFlankPx * perpendicular(ray.direction);
  rays = scan_rays(image, noise, element,
                   line_rays(ray.origin_px + flank, ray.origin_px - flank, 25, ray.reach_px), pool);
  for (std::size_t i = 0; i < rays.size(); ++i) rays[i].planned = i == rays.size() / 2;
  return rays;
}

// A hypothesis as the planned rays see it within their search range.
struct Candidate {
  const ContourHypothesis* hypothesis = nullptr;
  double support = 0;  // the share of those in the image that meet it, with enough contrast
  double mean_px = 0;
  double distance_px = 0;  // root mean square, from the nominal
};

Candidate as_candidate(const ContourHypothesis& hypothesis, std::span<const ScannedRay> rays) {
  Candidate candidate{&hypothesis};
  double seen = 0;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    const Transition* member = hypothesis.members[i];
    if (!rays[i].planned || (member == nullptr && !rays[i].covers(0))) continue;
    ++seen;
    if (member != nullptr && rays[i].searches(*member) && has_contrast(*member)) {
      ++candidate.support;
    }
    const double offset_px = hypothesis.model.offset_px(rays[i].ray);
    candidate.mean_px += offset_px;
    candidate.distance_px += square(offset_px);
  }
  seen = std::max(seen, 1.0);
  return {&hypothesis, candidate.support / seen, candidate.mean_px / seen,
          std::sqrt(candidate.distance_px / seen)};
}

double rank(const Candidate& candidate, EdgeChoice choice) {
  if (choice == EdgeChoice::kFirst) return candidate.mean_px;
  if (choice == EdgeChoice::kLast) return -candidate.mean_px;
  return choice == EdgeChoice::kStrongest ? -candidate.hypothesis->height : candidate.distance_px;
}

Polarity polarity_of(const ContourHypothesis& hypothesis) {
  return hypothesis.sign > 0 ? Polarity::kDarkToLight : Polarity::kLightToDark;
}

// Null where no contour will do. A fragment or a patchy weak contour yields to a whole one.
const ContourHypothesis* choose(std::vector<Candidate> candidates, const ElementPlan& element,
                                Diagnostics& diagnostics) {
  const EdgeOptions& options = element.edge;
  std::erase_if(candidates, [&](const Candidate& one) {
    return one.support < kMinSupport || (options.polarity != Polarity::kAuto &&
                                         options.polarity != polarity_of(*one.hypothesis));
  });
  if (candidates.empty()) return nullptr;
  std::ranges::stable_sort(candidates, {},
                           [&](const Candidate& one) { return rank(one, options.choice); });
  const auto holds = [&](const Candidate& one) {
    return std::ranges::none_of(candidates, [&](const Candidate& other) {
      const bool weak = one.hypothesis->height < kWeakShare * other.hypothesis->height;
      return one.support < (weak ? kWeakSupport : 0.5) * other.support;
    });
  };
  const auto chosen = std::ranges::find_if(candidates, holds);
  if (chosen != candidates.begin()) {
    diagnostics.add_about(
        element.name, "edge-passed-over",
        "an edge {:.1f} px from the nominal was passed over, as only {:.0f} % of the rays meet it",
        candidates.front().distance_px, 100 * candidates.front().support);
  }
  const auto next = std::find_if(chosen + 1, candidates.end(), holds);
  if (options.choice == EdgeChoice::kNearest && next != candidates.end() &&
      next->distance_px - chosen->distance_px < kTiePx) {
    diagnostics.add_about(
        element.name, "ambiguous-edge",
        "two edges lie about equally near the nominal; set `polarity` or `select`");
  }
  return chosen->hypothesis;
}

EdgeHint hint_without_contour(const ScannedRay& ray) {
  EdgeHint hint{.ray = ray.ray};
  if (!ray.covers(0)) {
    hint.status = RayStatus::kOutsideImage;
  } else if (std::ranges::none_of(ray.transitions, has_contrast) &&
             std::ranges::any_of(ray.transitions, [&](auto& one) { return ray.searches(one); })) {
    hint.status = RayStatus::kLowContrast;
  }
  return hint;
}

EdgeHint hint_on(const ContourHypothesis& hypothesis, std::span<const ContourHypothesis> hypotheses,
                 const ScannedRay& ray, std::size_t index) {
  const Transition* member = hypothesis.members[index];
  if (member == nullptr || !ray.searches(*member)) {
    EdgeHint hint = hint_without_contour(ray);
    const double offset_px = hypothesis.model.offset_px(ray.ray);
    const double margin_px = tolerance_px(hypothesis.blur_px);
    if (std::abs(offset_px) <= ray.ray.reach_px &&
        !(ray.covers(offset_px - margin_px) && ray.covers(offset_px + margin_px))) {
      hint.status = RayStatus::kOutsideImage;
    }
    return hint;
  }
  EdgeHint hint{ray.ray, has_contrast(*member) ? RayStatus::kOk : RayStatus::kLowContrast, *member};
  for (const Transition& other : ray.transitions) {
    const double share = std::abs(other.height / member->height);
    const auto owns = [&](const ContourHypothesis& one) { return one.members[index] == &other; };
    if (&other == member || share < kFaintShare ||
        ((share < kClutterShare || !has_contrast(other)) &&
         std::ranges::none_of(hypotheses, owns))) {
      continue;
    }
    double& gap_px = &other < member ? hint.gap_before_px : hint.gap_after_px;
    gap_px = std::min(gap_px, std::abs(other.offset_px - member->offset_px));
  }
  return hint;
}

// Through its centre, a circle's nearest neighbour is its own far side.
void mind_far_side(const ElementPlan& circle, const ContourHypothesis& hypothesis, EdgeHint& hint) {
  const double far_px = hypothesis.model.offset_px({hint.ray.origin_px, -hint.ray.direction});
  const double chord_px = 2 * circle.radius_px + hint.transition.offset_px + far_px;
  hint.gap_before_px = std::min(hint.gap_before_px, chord_px);
}

std::string reason_for_none(const ElementPlan& element, const Contour& contour,
                            std::span<const Candidate> candidates) {
  const auto count = [&](RayStatus status) {
    return std::ranges::count(contour.hints, status, &EdgeHint::status);
  };
  const auto inside = std::ssize(contour.hints) - count(RayStatus::kOutsideImage);
  if (inside == 0) return "it lies outside the image";
  if (std::ranges::any_of(candidates, [](auto& one) { return one.support >= kMinSupport; })) {
    return "no edge of the stated polarity was found, only one of the other";
  }
  if (2 * count(RayStatus::kLowContrast) > inside) return "no edge with enough contrast was found";
  return fmt::format(
      "no edge was found that follows the {} within {:g} px of the nominal; "
      "is the part missing or out of place?",
      name_of(element.kind), element.search_px);
}

}  // namespace

Contour find_contour(const ImageView& image, const GreyNoise& noise, const ElementPlan& element,
                     const SearchRays& laid, ThreadPool& pool) {
  const std::vector<ScannedRay> rays = scan(image, noise, element, laid, pool);
  const std::vector<ContourHypothesis> hypotheses =
      significant_contours(element, rays, ransac_contours(element, rays));
  const std::vector<Candidate> candidates =
      transformed(hypotheses, [&](const auto& one) { return as_candidate(one, rays); });

  Contour contour;
  const ContourHypothesis* chosen = choose(candidates, element, contour.diagnostics);
  contour.hints.reserve(rays.size());
  for (std::size_t i = 0; i < rays.size(); ++i) {
    if (!rays[i].planned) continue;
    contour.hints.push_back(chosen != nullptr ? hint_on(*chosen, hypotheses, rays[i], i)
                                              : hint_without_contour(rays[i]));
    if (chosen != nullptr && element.kind == ShapeKind::kCircle) {
      mind_far_side(element, *chosen, contour.hints.back());
    }
  }
  if (chosen == nullptr) {
    contour.failure = reason_for_none(element, contour, candidates);
    return contour;
  }
  contour.failure.clear();
  contour.polarity = polarity_of(*chosen);
  return contour;
}

}  // namespace sigmaray
