#include "inspection/outline/trace_outline.h"

#include <algorithm>
#include <optional>

#include "core/statistics.h"
#include "core/transformed.h"
#include "inspection/outline/allowance.h"
#include "inspection/outline/anchors.h"

namespace sigmaray {
namespace {

// Conventions for telling flaws apart. No value is taken from the outline.
constexpr double kClearShare = 0.35;  // of the contrast, which an edge must have
constexpr double kShadedShare = 0.5;  // which an edge must keep where the light changes
constexpr double kCrackShare = 0.2;   // of the contrast; a crack as wide as the blur shows 0.38
constexpr double kWebShare = 0.35;    // of the contrast; fibres of dust are fainter
constexpr double kMinJoinShare = 0.08;
constexpr double kMinCrackPx = 2.5;  // behind the edge's slope
constexpr double kInterpolationPx = 0.01;
constexpr double kMaxOutlinePoints = 50'000;

// Where the ray meets the fitted shape.
Vec2 foot_of(const Ray& ray, const Shape& fit) {
  Vec2 place = ray.origin_px;
  for (int pass = 0; pass < 3; ++pass) {
    place += -fit.residual(place) / std::max(0.5, dot(fit.normal_at(place), ray.direction)) *
             ray.direction;
  }
  return place - fit.residual(place) * fit.normal_at(place);
}

void lay_feet(const ElementPoints& points, TracedOutline& outline) {
  const Shape& fit = points.fit_px;
  const bool circle = fit.kind == ShapeKind::kCircle;
  std::vector<Vec2> feet =
      transformed(points.rays, [&](const Ray& ray) { return foot_of(ray, fit); });
  if (outline.closed) feet.push_back(feet.front());
  std::vector<double> lengths_px;
  double total_px = 0;
  for (std::size_t i = 1; i < feet.size(); ++i) {
    const double turn = turn_rad(feet[i - 1] - fit.centre, feet[i] - fit.centre);
    total_px += lengths_px.emplace_back(
        circle ? fit.radius * (turn < -1 ? turn + 2 * std::numbers::pi : std::abs(turn))
               : norm(feet[i] - feet[i - 1]));
  }
  const double wanted_px = std::max({1.0, 0.7 * outline.blur_px, total_px / kMaxOutlinePoints});
  for (std::size_t i = 0; i < lengths_px.size(); ++i) {
    outline.of_ray.push_back(outline.size());
    const int steps = std::max(1, static_cast<int>(std::lround(lengths_px[i] / wanted_px)));
    const Vec2 step =
        circle ? unit_vector(lengths_px[i] / fit.radius / steps) : (feet[i + 1] - feet[i]) / steps;
    OutlinePoint point{feet[i], fit.normal_at(feet[i])};
    for (int k = 0; k < steps; ++k) {
      outline.points.push_back(point);
      if (circle) point.normal = rotated(point.normal, step);
      point.foot_px = circle ? fit.centre + fit.radius * point.normal : point.foot_px + step;
    }
  }
  outline.spacing_px = std::max(1e-3, total_px / outline.size());
  if (outline.closed) return;
  outline.of_ray.push_back(outline.size());
  outline.points.push_back({feet.back(), fit.normal_at(feet.back())});
}

// How far an edge is sought, against the rays and along them.
struct Walks {
  double back_px = 0;
  double ahead_px = 0;
  double reach_px = 0;  // the image must go this far for a missing edge to count
  double web_px = 0;    // a dark line that is shorter may be dust beside the edge
};

Walks walks_of(const ElementPlan& element, const Contour& contour, const ElementPoints& points) {
  const Allowance allowance(element);
  const auto walk_px = [&](double EdgeHint::*gap) {
    std::vector<double> gaps_px;
    for (const EdgeHint& hint : contour.hints) {
      if (hint.status == RayStatus::kOk)
        gaps_px.push_back(std::min(hint.*gap, 2 * allowance.reach_px));
    }
    return std::max(median(std::move(gaps_px)), allowance.speck_px + 1);
  };
  Walks walks{walk_px(&EdgeHint::gap_before_px), walk_px(&EdgeHint::gap_after_px),
              allowance.reach_px, allowance.speck_px + 6};
  if (element.kind == ShapeKind::kCircle)
    walks.back_px = std::min(walks.back_px, points.fit_px.radius);
  return walks;
}

// Its offsets run from the foot toward the bright side.
class Tracer {
 public:
  Tracer(const ImageView& image, const TracedOutline& outline, const Walks& walks)
      : image_(&image),
        side_(outline.bright_side),
        backlit_(outline.backlit && outline.plain),
        step_px_(std::max(1.0, outline.blur_px / 2)),
        walks_(walks) {}

  void trace(const Anchor& near, OutlinePoint& point) const {
    const double start_px = side_ * near.offset_px;
    Found found = cross(point, start_px, (near.dark + near.bright) / 2);
    if (found.sight != Sight::kEdge || std::abs(found.offset_px - start_px) > near.probe_px) {
      found = in_other_light(point, start_px, near).value_or(found);
    }
    if (found.sight == Sight::kEdge) found = confirmed(point, found, near);
    point.offset_px = side_ * found.offset_px;
    point.sight = found.sight;
  }

 private:
  struct Found {
    double offset_px = 0;
    Sight sight = Sight::kOutsideImage;
  };

  double grey(const OutlinePoint& point, double offset_px) const {
    return grey_at(*image_, point.foot_px + side_ * offset_px * point.normal);
  }

  // Walks toward the dark side from a bright start, and the other way from a dark one.
  Found cross(const OutlinePoint& point, double start_px, double level) const {
    double before = grey(point, start_px) - level;
    if (std::isnan(before)) return {start_px};
    const double way = before > 0 ? -1 : 1;
    const Sight none = before > 0 ? Sight::kLight : Sight::kDark;
    const double limit_px = way * side_ > 0 ? walks_.ahead_px : walks_.back_px;
    for (int steps = 1; steps * step_px_ <= limit_px; ++steps) {
      const double offset_px = start_px + way * steps * step_px_;
      const double here = grey(point, offset_px) - level;
      if (std::isnan(here))
        return {offset_px, steps * step_px_ > walks_.reach_px ? none : Sight::kOutsideImage};
      if (way * here >= 0)
        return {offset_px - way * step_px_ * here / (here - before), Sight::kEdge};
      before = here;
    }
    return {start_px + way * limit_px, none};
  }

  Found confirmed(const OutlinePoint& point, Found edge, const Anchor& near) const {
    const double contrast = near.bright - near.dark;
    const double dark = grey(point, edge.offset_px - near.probe_px);
    const double bright = grey(point, edge.offset_px + near.probe_px);
    if (!(bright - dark > kClearShare * contrast))
      edge.sight = std::isnan(bright - dark) ? Sight::kOutsideImage : Sight::kUnclear;
    if (const double level = near.dark + kCrackShare * contrast; backlit_ && dark > level) {
      return hairline(point, edge.offset_px, -near.probe_px, level, contrast).value_or(edge);
    }
    if (const double level = near.bright - kWebShare * contrast; backlit_ && bright < level) {
      return hairline(point, edge.offset_px, near.probe_px, level, contrast).value_or(edge);
    }
    return edge;
  }

  // A crack or a web that is narrower than the blur never reaches the middle level. It passes
  // `level` from the probe on, which its two sides do not.
  std::optional<Found> hairline(const OutlinePoint& point, double edge_px, double probe_px,
                                double level, double contrast) const {
    const double way = std::copysign(1.0, probe_px);
    const Found end = cross(point, edge_px + probe_px, level);
    if (way * (end.offset_px - edge_px - probe_px) < (way < 0 ? kMinCrackPx : walks_.web_px))
      return std::nullopt;
    for (const double aside_px : {-probe_px, probe_px}) {
      const OutlinePoint beside{point.foot_px + aside_px * perpendicular(point.normal),
                                point.normal};
      if (!(way * (grey(beside, edge_px + probe_px + way * kMinCrackPx / 2) - level) > 0))
        return std::nullopt;
      // A spot that stands off the edge leaves its slope alone.
      const double near_px = edge_px + probe_px / 3;
      if (!(way * (grey(beside, near_px) - grey(point, near_px)) > kMinJoinShare * contrast))
        return std::nullopt;
    }
    return Found{end.offset_px, way < 0 ? Sight::kLight : Sight::kDark};
  }

  // A shadow or a glint may take both levels past the middle, and leave the edge in its place.
  std::optional<Found> in_other_light(const OutlinePoint& point, double start_px,
                                      const Anchor& near) const {
    const double dark = grey(point, start_px - near.probe_px);
    const double bright = grey(point, start_px + near.probe_px);
    if (!(bright - dark > kShadedShare * (near.bright - near.dark))) return std::nullopt;
    return cross(point, start_px, (dark + bright) / 2);
  }

  const ImageView* image_;
  int side_;
  bool backlit_;
  double step_px_;
  Walks walks_;
};

}  // namespace

TracedOutline trace_outline(const ImageView& image, const GreyNoise& noise,
                            const ElementPlan& element, const Contour& contour,
                            const ElementPoints& points) {
  TracedOutline outline{.closed = is_closed(element),
                        .bright_side = points.polarity == Polarity::kLightToDark ? -1 : 1,
                        .blur_px = points.blur_px};
  lay_feet(points, outline);
  std::vector<Anchor> anchors = anchors_of(image, points, outline);
  if (anchors.empty()) return outline;
  const double dark = median(transformed(anchors, &Anchor::dark));
  const double contrast = std::max(1.0, median(transformed(anchors, &Anchor::bright)) - dark);
  outline.plain = element.light == Light::kDiffuse || element.light == Light::kCollimated ||
                  is_plain(anchors, contrast, std::sqrt(noise.variance(dark + contrast)));
  outline.backlit = element.light != Light::kTop;
  // The noise over the slope of a Gaussian step, which pixel and interpolation widen.
  const double slope = contrast / std::sqrt(2 * std::numbers::pi * (square(points.blur_px) + 0.25));
  outline.noise_px =
      std::hypot(std::sqrt(noise.variance(dark + contrast / 2)) / slope, kInterpolationPx);

  // Rays that stand close together would all take a crack's grey for the dark level.
  const double per_blur =
      static_cast<double>(anchors.size()) * outline.blur_px / (outline.size() * outline.spacing_px);
  const auto stride = static_cast<std::size_t>(std::ceil(3 * per_blur));
  if (outline.plain && per_blur > 0.2 && anchors.size() > 8 * stride)
    take_median_levels(anchors, 2, stride);
  const Tracer tracer(image, outline, walks_of(element, contour, points));
  std::size_t next = 0;
  for (int i = 0; i < outline.size(); ++i) {
    while (next < anchors.size() && anchors[next].place <= i) ++next;
    tracer.trace(anchor_between(anchors, next, i, outline), outline.points[i]);
  }
  return outline;
}

}  // namespace sigmaray
