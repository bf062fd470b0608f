#include "inspection/contour/element_points.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/statistics.h"
#include "geometry/envelope.h"
#include "geometry/fit.h"

namespace sigmaray {
namespace {

constexpr double kMinEdgeShare = 0.25;  // of the rays in the image
constexpr double kManyFailed = 0.1;
constexpr double kShortArcDeg = 90;
constexpr double kMinRadiusInBlurs = 2.9;  // below this the middle never reaches its level
constexpr double kMaxFormPx = 1.25;        // the median residual may reach this, or
constexpr double kMaxFormShare = 0.06;     // this share of the radius or of half the length

class ElementFitter {
 public:
  ElementFitter(const ElementPlan& element, ElementPoints& result)
      : element_(&element), result_(&result), edges_(result.edges) {}

  // Returns the failure, if any.
  std::string run() {
    const auto inside = std::ssize(edges_) - count(RayStatus::kOutsideImage);
    if (count(RayStatus::kOk) < minimum_points(element_->kind) ||
        static_cast<double>(count(RayStatus::kOk)) < kMinEdgeShare * static_cast<double>(inside)) {
      return fmt::format("too few points: {} of {} rays gave one ({})", count(RayStatus::kOk),
                         edges_.size(), failed_rays());
    }
    result_->blur_px = median(of_points([](const RayEdge& edge) { return edge.blur_px; }));
    Fit fit = fit_points();
    if (element_->reject_outliers && leave_out_outliers(fit)) fit = fit_points();
    if (fit.ok() && circle()) {
      undo_shrinking(fit.shape);
      fit = fit_points();
    }
    if (!fit.ok()) return fit.failure;
    if (std::string doubt = implausible(fit.shape); !doubt.empty()) return doubt;
    result_->fit_px = fit.shape;
    warn_of_rays();
    if (circle()) warn_of_short_arc();
    return {};
  }

 private:
  bool circle() const { return element_->kind == ShapeKind::kCircle; }
  Vec2 point(std::size_t ray) const { return result_->position_px(ray); }
  std::ptrdiff_t count(RayStatus status) const {
    return std::ranges::count(edges_, status, &RayEdge::status);
  }

  template <typename Value>
  std::vector<double> of_points(Value value) const {
    std::vector<double> values;
    for (const RayEdge& edge : edges_) {
      if (edge.status == RayStatus::kOk) values.push_back(value(edge));
    }
    return values;
  }

  std::vector<Vec2> points() const {
    std::vector<Vec2> points;
    points.reserve(edges_.size());
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      if (edges_[i].status == RayStatus::kOk) points.push_back(point(i));
    }
    return points;
  }

  Fit fit_points() const {
    return fit_shape(element_->kind, points(), element_->to_px - element_->from_px);
  }

  // Where dust spoils the fit through all points, residuals are taken from the nominal shape.
  bool leave_out_outliers(const Fit& fit) {
    std::vector<ContourPoint> points;
    for (int i = 0; i < std::ssize(edges_); ++i) {
      if (edges_[i].status != RayStatus::kOk) continue;
      points.push_back({i, fit.ok() ? fit.shape.residual(point(i)) : edges_[i].offset_px,
                        linear_sd_px(edges_[i])});
    }
    const Outliers outliers = find_outliers(*element_, points);
    result_->selection_sd_px = outliers.selection_sd_px;
    result_->borderline = outliers.borderline;
    if (outliers.too_many) {
      result_->diagnostics.add_about(
          element_->name, "too-many-outliers",
          "too many points stand out to be dust, so all are used; the edge may be damaged");
    }
    if (outliers.rays.empty()) return false;
    for (const int ray : outliers.rays) edges_[ray].status = RayStatus::kOutlier;
    result_->diagnostics.add_about(element_->name, "outliers-left-out",
                                   "{} of {} points were left out as dust or burrs",
                                   outliers.rays.size(), points.size());
    return true;
  }

  // Whatever averages along the contour (blur, a pixel's width, a band) sees it curve inward.
  void undo_shrinking(const Shape& shape) {
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      RayEdge& edge = edges_[i];
      if (edge.status != RayStatus::kOk && edge.status != RayStatus::kOutlier) continue;
      const double cosine =
          std::max(0.5, dot(shape.normal_at(point(i)), result_->rays[i].direction));
      const int sample = static_cast<int>(std::lround(edge.position));
      const double variance = square(edge.blur_px * cosine) + 1.0 / 12 +
                              edge.profile.lateral_variance_px2(sample) / square(cosine);
      // To second order: the fitted radius is the shrunk one, and curvature adds to the fitted
      // blur.
      edge.offset_px += variance / (2 * (shape.radius + variance / shape.radius) * cosine);
    }
  }

  std::string implausible(const Shape& shape) const {
    if (element_->kind == ShapeKind::kPoint) return {};
    if (circle() && std::abs(shape.radius - element_->radius_px) >
                        std::max(element_->search_px + 1, element_->radius_px / 2)) {
      return fmt::format("the edge found has a radius of {:.1f} px, far from the nominal {:g} px",
                         shape.radius, element_->radius_px);
    }
    if (circle() && shape.radius < kMinRadiusInBlurs * result_->blur_px) {
      return fmt::format(
          "a radius of {:.1f} px is too small to measure through a blur of {:.1f} px", shape.radius,
          result_->blur_px);
    }
    std::vector<double> sizes_px;
    for (const Vec2 one : points()) sizes_px.push_back(std::abs(shape.residual(one)));
    const double typical_px = median(std::move(sizes_px));
    if (typical_px <= std::max(kMaxFormPx, kMaxFormShare * size_px(*element_))) return {};
    return fmt::format(
        "the edge found is no {}: half its points lie {:.1f} px or more off the best one",
        name_of(element_->kind), typical_px);
  }

  std::string failed_rays() const {
    std::string list;
    for (const RayStatus status : {RayStatus::kOutsideImage, RayStatus::kNoEdge,
                                   RayStatus::kLowContrast, RayStatus::kEdgesTooClose}) {
      if (count(status) == 0) continue;
      list += fmt::format("{}{}: {}", list.empty() ? "" : ", ", name_of(status), count(status));
    }
    return list;
  }

  void warn_of_rays() {
    const auto used = count(RayStatus::kOk);
    const auto failed = std::ssize(edges_) - used - count(RayStatus::kOutlier);
    if (static_cast<double>(failed) > kManyFailed * static_cast<double>(edges_.size())) {
      result_->diagnostics.add_about(element_->name, "rays-without-edge",
                                     "{} of {} rays gave no point ({})", failed, edges_.size(),
                                     failed_rays());
    }
    const auto clipped = std::ranges::count_if(
        edges_, [](const RayEdge& edge) { return edge.status == RayStatus::kOk && edge.clipped; });
    if (clipped > 0) {
      result_->diagnostics.add_about(
          element_->name, "clipped",
          "grey values are clipped at {} of {} points, which shifts the edge; adjust the exposure",
          clipped, used);
    }
    const double gap_px = median(of_points([](const RayEdge& edge) { return edge.gap_px; }));
    if (gap_px < 2 * threshold_half_width_px(result_->blur_px)) {
      result_->diagnostics.add_about(element_->name, "close-edge",
                                     "another edge lies only {:.1f} px away and may shift this one",
                                     gap_px);
    }
  }

  void warn_of_short_arc() {
    const double span_deg = 360 - widest_gap_deg(result_->fit_px.centre, points());
    if (std::round(span_deg) >= kShortArcDeg) return;
    result_->diagnostics.add_about(
        element_->name, "short-arc",
        "the points span only {:.0f}° of the circle, which magnifies every error of form",
        span_deg);
  }

  const ElementPlan* element_;

  ElementPoints* result_;
  std::span<RayEdge> edges_;
};

}  // namespace

ElementPoints points_on(const Contour& contour, const ImageView& image, const GreyNoise& noise,
                        const ElementPlan& element, ThreadPool& pool) {
  ElementPoints points{.name = element.name,
                       .failure = contour.failure,
                       .polarity = contour.polarity,
                       .edges = find_edges(image, noise, element.edge, contour.hints, pool),
                       .fit_px = {.kind = element.kind},
                       .diagnostics = contour.diagnostics};
  for (const EdgeHint& hint : contour.hints) points.rays.push_back(hint.ray);
  if (points.failure.empty()) points.failure = ElementFitter(element, points).run();
  return points;
}

}  // namespace sigmaray
