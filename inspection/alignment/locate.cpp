#include "inspection/alignment/locate.h"

#include <fmt/core.h>

#include <algorithm>

#include "edge/rays.h"
#include "inspection/alignment/locate_matches.h"
#include "inspection/alignment/locate_peaks.h"

namespace sigmaray {
namespace {

constexpr int kFirstRays = 32;
constexpr int kFinalRays = 64;
constexpr int kPointRays = 11;  // a pixel apart
constexpr int kCirclesPerPeak = 12;
constexpr int kMaxLines = 2000;
constexpr double kFlankPx = 10;  // of a ray beyond the farthest edge it is to find
constexpr double kSlackPx = 0.5;

constexpr double kSupportOfBest = 0.7;

// What tells an element from texture, in which a wide search always finds something of its shape.
struct Proof {
  double support;
  double evidence;
  double evidence_if_even;

  bool met_by(const Match& match) const {
    return match.support >= support && match.evidence >= (match.even ? evidence_if_even : evidence);
  }
};
constexpr Proof kCircleProof{0.6, 45, 15};
constexpr Proof kRoughCircleProof{0.5, 15, 8};
constexpr Proof kLineProof{0.5, 30, 15};
constexpr Proof kPointProof{0.85, 16, 11};

Location not_found(std::string_view what, const ElementPlan& element, double reach_px) {
  const Polarity polarity = element.edge.polarity;
  return {
      fmt::format("no {}{} was found within {:g} px of its nominal place; check that the part "
                  "is in view, or raise `reach`",
                  polarity == Polarity::kAuto          ? ""
                  : polarity == Polarity::kDarkToLight ? "dark-to-light "
                                                       : "light-to-dark ",
                  what, reach_px)};
}

void keep_well_supported(std::vector<Match>& matches) {
  const double best = std::ranges::max(matches, {}, &Match::support).support;
  std::erase_if(matches, [&](const Match& match) { return match.support < kSupportOfBest * best; });
}

// A short arc fixes its own place far better than its radius. Unless the radius is clearly another,
// the nominal one is laid through it.
Shape steadied(const Match& match, const ElementPlan& element) {
  Shape circle = match.shape;
  if (element.arc_span_deg >= 90) return circle;
  // Over a short arc θ, the cosine of the angle from its middle has the standard deviation θ²/√720.
  const double cosine_sd = square(radians(element.arc_span_deg)) / std::sqrt(720.0);
  const double radius_sd_px = std::max(0.05, match.scatter_px) / cosine_sd / 4;
  const double excess_px = circle.radius - element.radius_px;
  if (std::abs(excess_px) > 3 * radius_sd_px) return circle;
  circle.centre +=
      excess_px * unit_vector(radians(element.arc_from_deg + element.arc_span_deg / 2));
  circle.radius = element.radius_px;
  return circle;
}

std::vector<Match> find_circles(const ImageView& image, const GreyNoise& noise,
                                const ElementPlan& element, const CircleSearch& search) {
  const double form_px = std::min(element.search_px, 0.3 + 0.04 * element.radius_px);
  const auto rays = [&](Vec2 centre_px, double radius_px, int count, double reach_px) {
    return circle_rays(centre_px, radius_px, element.arc_from_deg, element.arc_span_deg, count,
                       reach_px);
  };
  const auto rays_on = [&](const Match& match) {
    return rays(match.shape.centre, match.shape.radius, kFinalRays, form_px + 2 * kFlankPx);
  };
  const double middle_px = (search.min_radius_px + search.max_radius_px) / 2;
  const double reach_px = search.max_radius_px - middle_px + 2 * search.cell_px + kFlankPx;

  std::vector<Match> seen;
  std::vector<Match> circles;
  for (const Vec2 peak : find_circle_peaks(image, noise, element, search)) {
    const Matcher matcher(image, noise, element.edge, rays(peak, middle_px, kFirstRays, reach_px),
                          form_px);
    for (const Match& rough : matcher.find_all(ShapeKind::kCircle, kCirclesPerPeak)) {
      if (!kRoughCircleProof.met_by(rough)) continue;
      const std::vector<Ray> own = rays_on(rough);
      if (std::ranges::any_of(seen, [&](const Match& m) { return same_contour(m, rough, own); })) {
        continue;
      }
      std::optional<Match> match = Matcher(image, noise, element.edge, own, form_px).follow(rough);
      if (!match || !kCircleProof.met_by(*match)) continue;
      seen.push_back(*match);
      const Shape& circle = match->shape = steadied(*match, element);
      if (circle.radius >= search.min_radius_px - kSlackPx &&
          circle.radius <= search.max_radius_px + kSlackPx &&
          norm(circle.centre - element.centre_px) <= search.reach_px + kSlackPx) {
        circles.push_back(*match);
      }
    }
  }
  return circles;
}

Location locate_circle(const ImageView& image, const GreyNoise& noise, const ElementPlan& element,
                       double reach_px) {
  const CircleSearch search(element, reach_px);
  std::vector<Match> circles = find_circles(image, noise, element, search);
  if (circles.empty()) {
    return not_found(
        fmt::format("{} of radius {:g} to {:g} px", element.arc_span_deg < 360 ? "arc" : "circle",
                    search.min_radius_px, search.max_radius_px),
        element, reach_px);
  }
  const auto misfit = [&](const Match& m) { return std::abs(m.shape.radius - element.radius_px); };
  const auto distance = [&](const Match& m) { return norm(m.shape.centre - element.centre_px); };
  keep_well_supported(circles);
  std::ranges::stable_sort(circles, {}, misfit);
  const double as_good_px = misfit(circles.front()) + kSlackPx + 0.02 * element.radius_px;

  // Of the rims in one place, the best radius stands for it.
  std::vector<Match> places;
  for (const Match& circle : circles) {
    const auto apart = [&](const Match& place) {
      return norm(place.shape.centre - circle.shape.centre) > element.radius_px / 2;
    };
    if (misfit(circle) <= as_good_px && std::ranges::all_of(places, apart)) {
      places.push_back(circle);
    }
  }
  std::ranges::stable_sort(places, {}, distance);
  const Match& chosen = places.front();
  Location location{"", chosen.shape.centre - element.centre_px};
  if (places.size() > 1) {
    location.diagnostics.add_about(
        element.name, "ambiguous-location",
        "several circles within reach fit equally well; the nearest, {:.1f} px away, was taken and "
        "the next is {:.1f} px away: lower `reach` or locate by a unique element",
        distance(chosen), distance(places[1]));
  }
  if (misfit(chosen) > 1 + element.radius_px / 4) {
    location.diagnostics.add_about(
        element.name, "locator-size-differs",
        "located by a circle of radius {:.1f} px where the plan has {:g} px: check "
        "that it is the right one",
        chosen.shape.radius, element.radius_px);
  }
  return location;
}

// A point is located as a short line across its ray.
Location locate_edge(const ImageView& image, const GreyNoise& noise, const ElementPlan& element,
                     double reach_px) {
  const bool point = element.kind == ShapeKind::kPoint;
  const Vec2 middle = nominal_shape(element).centre;
  const Vec2 half =
      point ? -(kPointRays - 1) / 2.0 * perpendicular(element.direction) : element.to_px - middle;
  const Ray axis{middle, perpendicular(normalized(half))};
  const double tilt_px = point ? 2 * norm(half) : std::min(element.search_px, norm(half) / 2);
  const Matcher matcher(image, noise, element.edge,
                        line_rays(middle - half, middle + half, point ? kPointRays : kFirstRays,
                                  reach_px + tilt_px + kFlankPx),
                        std::min(element.search_px, 1 + 0.02 * norm(half)));
  const auto offset = [&](const Match& line) { return crossing_px(line.shape, axis); };

  std::vector<Match> lines = matcher.find_all(ShapeKind::kLine, kMaxLines);
  std::erase_if(lines, [&](const Match& line) {
    const double end_px = crossing_px(line.shape, {middle + half, axis.direction});
    return !((point ? kPointProof : kLineProof).met_by(line) &&
             std::abs(offset(line)) <= reach_px + kSlackPx &&
             std::abs(end_px - offset(line)) <= tilt_px);
  });
  if (lines.empty()) return not_found(point ? "clear edge" : "straight edge", element, reach_px);
  keep_well_supported(lines);
  std::ranges::stable_sort(lines, {}, [&](const Match& line) {
    const EdgeChoice choice = element.edge.choice;
    if (choice == EdgeChoice::kStrongest) return -std::abs(line.height);
    if (choice == EdgeChoice::kNearest) return std::abs(offset(line));
    return choice == EdgeChoice::kFirst ? offset(line) : -offset(line);
  });
  const double shift_px = offset(lines.front());
  Location location{"", shift_px * axis.direction};
  if (element.edge.choice == EdgeChoice::kNearest && lines.size() > 1 &&
      std::abs(offset(lines[1])) < 2 * std::abs(shift_px)) {
    location.diagnostics.add_about(
        element.name, "ambiguous-location",
        "several edges lie within reach; the nearest, {:.1f} px away, was taken and the next is "
        "{:.1f} px away: state a `polarity` or lower `reach`",
        std::abs(shift_px), std::abs(offset(lines[1])));
  }
  return location;
}

}  // namespace

Location locate(const ImageView& image, const GreyNoise& noise, const ElementPlan& element,
                double reach_px) {
  return element.kind == ShapeKind::kCircle ? locate_circle(image, noise, element, reach_px)
                                            : locate_edge(image, noise, element, reach_px);
}

}  // namespace sigmaray
