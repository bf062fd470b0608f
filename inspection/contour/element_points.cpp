#include "inspection/contour/element_points.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/statistics.h"
#include "geometry/fit.h"
#include "inspection/contour/contour_diagnostics.h"

namespace sigmaray {
namespace {

// These limits are conventions that refuse an element; they change no value and no U.
constexpr double kMinEdgeShare = 0.25;    // of the rays in the image
constexpr double kMinUsualWeight = 1e-3;  // only so that it can be divided by

constexpr double kMinRadiusInBlurs = 2.9;  // here the middle lacks 1.5 % of the contrast
constexpr double kMinWidthInBlurs = 5;
constexpr double kMaxFormPx = 1.25;     // the median residual may reach this, or
constexpr double kMaxFormShare = 0.06;  // this share of the radius or of half the length

// A wire or slit that is thinner than the blur still shows two edges, about 4.5 of their blurs
// apart.
std::string unresolved(const Contour& contour, std::span<const RayEdge> edges) {
  std::vector<double> widths_px;
  std::vector<double> widths_in_blurs;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (edges[i].status != RayStatus::kOk) continue;
    widths_px.push_back(contour.hints[i].width_px);
    widths_in_blurs.push_back(std::min(widths_px.back() / edges[i].blur_px, 2 * kMinWidthInBlurs));
  }
  if (widths_px.empty() || median(std::move(widths_in_blurs)) >= kMinWidthInBlurs) return {};
  return fmt::format(
      "edges too close: the feature looks {:.1f} px wide, but the blur hides how much thinner it "
      "is; magnify more or focus better",
      median(std::move(widths_px)));
}

class ElementFitter {
 public:
  ElementFitter(const ElementPlan& element, ElementPoints& result)
      : element_(&element),
        result_(&result),
        edges_(std::span(result.edges).first(result.fitted())) {}

  // Returns the failure, if any.
  std::string run() {
    const auto inside = std::ssize(edges_) - count(RayStatus::kOutsideImage);
    if (count(RayStatus::kOk) < minimum_points(element_->kind) ||
        static_cast<double>(count(RayStatus::kOk)) < kMinEdgeShare * static_cast<double>(inside)) {
      return fmt::format("too few points: {} of {} rays gave one ({})", count(RayStatus::kOk),
                         edges_.size(), failed_rays(edges_));
    }
    result_->blur_px = median(of_points([](const RayEdge& edge) { return edge.blur_px; }));
    result_->usual_weight = std::max(
        kMinUsualWeight, median(of_points([](const RayEdge& edge) { return edge.weight; })));
    if (element_->reject_outliers) leave_out_outliers(fit_points());
    return finish();
  }

  std::string finish() {
    Fit fit = fit_points();
    if (fit.ok() && circle()) {
      undo_shrinking(fit.shape);
      fit = fit_points();
    }
    if (!fit.ok()) return fit.failure;
    if (std::string doubt = implausible(fit.shape); !doubt.empty()) return doubt;
    result_->fit_px = fit.shape;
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
    return fit_shape(element_->kind, points(), element_->to_px - element_->from_px,
                     of_points([&](const RayEdge& edge) { return result_->weight(edge); }));
  }

  // Where dust spoils the fit through all points, residuals are taken from the nominal shape.
  void leave_out_outliers(const Fit& fit) {
    std::vector<ContourPoint> points;
    for (int i = 0; i < std::ssize(edges_); ++i) {
      if (edges_[i].status != RayStatus::kOk) continue;
      points.push_back({i, fit.ok() ? fit.shape.residual(point(i)) : edges_[i].offset_px,
                        linear_sd_px(edges_[i]), result_->weight(edges_[i])});
    }
    const Outliers outliers = find_outliers(*element_, points);
    result_->form_px = outliers.form_px;
    for (const FadingPoint& point : outliers.fading) {
      edges_[point.ray].inlier_weight *= point.weight;
    }
    result_->borderline = outliers.borderline;
    if (outliers.too_many) {
      result_->diagnostics.add_about(
          element_->name, "too-many-outliers",
          "too many points stand out to be dust, so all are used; the edge may be damaged");
    }
    for (const int ray : outliers.rays) edges_[ray].status = RayStatus::kOutlier;
  }

  // The fit may hold an earlier correction, which this one replaces.
  void undo_shrinking(const Shape& shape) {
    const double shrunk_px =
        shape.radius - median(of_points([](const RayEdge& edge) { return edge.curvature_px; }));
    for (std::size_t i = 0; i < result_->edges.size(); ++i) {
      RayEdge& edge = result_->edges[i];
      if (edge.status != RayStatus::kOk && edge.status != RayStatus::kOutlier) continue;
      const double cosine = dot(shape.normal_at(point(i)), result_->rays[i].direction);
      edge.offset_px -= edge.curvature_px;
      edge.curvature_px = shrinking_px(edge, shrunk_px, cosine);
      edge.offset_px += edge.curvature_px;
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
  if (points.failure.empty()) points.failure = unresolved(contour, points.edges);
  if (points.failure.empty()) points.failure = ElementFitter(element, points).run();
  return points;
}

void fit_again(const ElementPlan& element, ElementPoints& points) {
  points.failure = ElementFitter(element, points).finish();
}

// Whatever averages along the contour (blur, a pixel's width, a band) sees it curve inward.
double shrinking_px(const RayEdge& edge, double radius_px, double cosine) {
  cosine = std::max(0.5, cosine);
  const int sample = static_cast<int>(std::lround(edge.position));
  const double variance = square(edge.blur_px * cosine) + 1.0 / 12 +
                          edge.profile.lateral_variance_px2(sample) / square(cosine);
  // To second order: the fitted radius is the shrunk one, and curvature adds to the fitted blur.
  return variance / (2 * (radius_px + variance / radius_px) * cosine);
}

}  // namespace sigmaray
