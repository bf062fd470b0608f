#include "inspection/forecast/nominal_part.h"

#include <numeric>

#include "core/error.h"
#include "core/text.h"
#include "inspection/evaluation/budget_terms.h"
#include "inspection/evaluation/evaluate_views.h"
#include "inspection/evaluation/pixel_mapping.h"
#include "inspection/plan/part_frame.h"
#include "inspection/points/given_points.h"
#include "uncertainty/sampling/draws.h"

namespace sigmaray {
namespace {

constexpr double kCautiousScatterPx = 0.1;
constexpr double kContrast = 100;  // of 255

// In the plan's unit; 0 where the plan gives no hint.
double scatter_of(const Plan& plan, const ElementPlan& element) {
  return element.scatter.value_or(plan.forecast.scatter.value_or(machine_scatter(plan)));
}

// On the contour; but what comes from residuals needs those of a typical measurement.
std::vector<Ray> nominal_points(const Plan& plan, const ElementPlan& element, double scatter) {
  std::vector<Ray> rays = element_rays(element);
  rays.resize(element.rays, Ray(rays[0]));
  const CharacteristicPlan& wanted = plan.characteristics[0];
  if (!is_form(wanted.kind) && wanted.method == Method::kLeastSquares) return rays;
  std::vector<float> draws(padded_trials(rays.size()));
  draw_normals(plan.seed, 0, draws);
  draws.resize(rays.size());
  const double rms =
      std::sqrt(std::inner_product(draws.begin(), draws.end(), draws.begin(), 0.0) / element.rays);
  for (std::size_t i = 0; i < rays.size(); ++i)
    rays[i].origin_px = rays[i].at(scatter * draws[i] / rms);
  return rays;
}

Result measure_by_touch(const Plan& plan, ThreadPool& pool) {
  GivenPoints points(plan.elements.size());
  for (const std::size_t index : elements_behind(plan)) {
    const double scatter = scatter_of(plan, plan.elements[index]);
    for (const Ray& ray : nominal_points(plan, plan.elements[index], scatter)) {
      points[index].push_back(
          {ray.origin_px / thermal_factor(plan.budget), Vec2{scatter, scatter}});
    }
  }
  return evaluate_given(plan, points, {.expected = true}, pool);
}

// Where the plan leaves it open, edges face so that their offsets add up in a distance.
std::vector<Polarity> cautious_polarities(const Plan& plan, std::span<const std::size_t> used,
                                          double unit_per_pixel) {
  const auto place = [&](const ElementPlan& element) {
    const Vec2 stage = plan.views.empty() ? Vec2{} : plan.views[element.view].stage;
    return plan.axes.stage.to_image(stage) / unit_per_pixel + nominal_shape(element).centre;
  };
  Vec2 middle;
  for (const std::size_t index : used)
    middle += place(plan.elements[index]) / static_cast<double>(used.size());
  const auto looks_out = [&](const ElementPlan& element) {
    return element.kind == ShapeKind::kCircle ||
           dot(element_rays(element)[0].direction, place(element) - middle) >= 0;
  };
  bool bright_outside = true;
  for (const std::size_t index : used) {
    const ElementPlan& element = plan.elements[index];
    if (element.kind == ShapeKind::kCircle || element.edge.polarity == Polarity::kAuto) continue;
    bright_outside = looks_out(element) == (element.edge.polarity == Polarity::kDarkToLight);
  }
  std::vector<Polarity> polarities(plan.elements.size());
  for (const std::size_t index : used) {
    const ElementPlan& element = plan.elements[index];
    const Polarity open =
        looks_out(element) == bright_outside ? Polarity::kDarkToLight : Polarity::kLightToDark;
    polarities[index] = element.edge.polarity == Polarity::kAuto ? open : element.edge.polarity;
  }
  return polarities;
}

// Fills in the view's last element.
void see(const Plan& plan, const ElementPlan& element, double unit_per_pixel, ImagePoints& view) {
  ElementPoints& seen = view.elements.back();
  seen.failure.clear();
  seen.fit_px = nominal_shape(element);
  seen.blur_px = plan.forecast.blur_px;

  const double stated = scatter_of(plan, element);
  const double scatter_px = stated > 0 ? stated / unit_per_pixel : kCautiousScatterPx;
  // Rays that share pixels add nothing.
  const double band_px = element.edge.band_px;
  const double crowding = element.rays * band_px / std::max(band_px, contour_length(element));
  seen.rays = nominal_points(plan, element, scatter_px);
  seen.edges.resize(seen.rays.size(), {.status = RayStatus::kOk});
  for (std::size_t ray = 0; ray < seen.rays.size(); ++ray) {
    view.points.shared.leader.push_back(static_cast<int>(view.points.used.size()));
    view.points.used.push_back({view.elements.size() - 1, ray});
    view.points.features.emplace_back();
    view.repeatability.points.push_back(
        {scatter_px, scatter_px * std::sqrt(std::max(1.0, crowding))});
  }
}

Result measure_optically(const Plan& plan, const std::optional<Calibration>& calibration,
                         ThreadPool& pool) {
  const double unit_per_pixel = PixelMapping(plan, calibration).unit_per_pixel();
  const std::vector<std::size_t> used = elements_behind(plan);
  const std::vector<Polarity> polarities = cautious_polarities(plan, used, unit_per_pixel);
  std::vector<ImagePoints> views(std::max<std::size_t>(1, plan.views.size()),
                                 {.trials = plan.trials});
  for (std::size_t i = 0; i < plan.elements.size(); ++i) {
    const ElementPlan& element = plan.elements[i];
    if (!element.joins.empty()) continue;
    ImagePoints& view = views[element.view];
    view.elements.push_back(
        {.name = element.name, .polarity = polarities[i], .fit_px = {.kind = element.kind}});
    view.profiles.emplace_back();
    view.points.conditions.push_back({plan.forecast.blur_px, kContrast});
    if (std::ranges::binary_search(used, i)) see(plan, element, unit_per_pixel, view);
  }
  Result result = evaluate_views(plan, calibration, views, pool);
  result.left_out.emplace_back("shake, flicker and clipping, which only images show");
  return result;
}

}  // namespace

double contour_length(const ElementPlan& element) {
  if (element.kind == ShapeKind::kCircle) return element.radius_px * radians(element.arc_span_deg);
  return element.kind == ShapeKind::kLine ? norm(element.to_px - element.from_px) : 0;
}

std::vector<std::size_t> elements_behind(const Plan& plan) {
  std::vector<std::size_t> own = elements_used_by(plan, plan.characteristics[0]);
  std::erase_if(own, [&](std::size_t index) { return !plan.elements[index].joins.empty(); });
  return own;
}

std::vector<std::string> assumptions_of(const Plan& plan,
                                        const std::optional<Calibration>& calibration) {
  const bool tactile = plan.forecast.tactile;
  if (tactile && calibration) throw SettingsError("a tactile plan takes no camera calibration");
  if (!tactile && plan.unit != Unit::kPixel && !plan.scale && !calibration) {
    throw SettingsError(
        "a plan for images in {} needs [scale] or --calibration; for a tactile machine, "
        "set sensor = \"tactile\" under [predict]",
        name_of(plan.unit));
  }
  std::vector<std::string> all{
      tactile ? fmt::format("a tactile machine, with the geometry in {}", symbol_of(plan.unit))
              : fmt::format("images with a blur of {} px and a contrast of {} of 255",
                            plan.forecast.blur_px, kContrast)};
  const auto bare = std::ranges::find_if(plan.elements, [](const ElementPlan& element) {
    return element.joins.empty() && !element.scatter;
  });
  if (bare == plan.elements.end()) {
    all.emplace_back("each element's own scatter");
  } else if (const double scatter = scatter_of(plan, *bare); scatter > 0) {
    all.push_back(
        fmt::format("a point scatter of {:.3g} {}{}", scatter, symbol_of(plan.unit),
                    plan.forecast.scatter ? "" : " (A/3, which holds no roughness of the part)"));
  } else if (tactile) {
    throw SettingsError(
        "the element {} needs a `scatter`, its own or under [predict], or [machine] mpe_a_um",
        in_quotes(bare->name));
  } else {
    all.push_back(fmt::format("a point scatter of {} px, as the plan gives no `scatter`",
                              kCautiousScatterPx));
  }
  return all;
}

Result measure_nominal_part(const Plan& plan, const std::optional<Calibration>& calibration,
                            ThreadPool& pool) {
  Result result = plan.forecast.tactile ? measure_by_touch(plan, pool)
                                        : measure_optically(plan, calibration, pool);
  result.left_out.emplace_back("the part's form beyond the expected scatter");
  return result;
}

}  // namespace sigmaray
