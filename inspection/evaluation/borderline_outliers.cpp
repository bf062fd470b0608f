#include "inspection/evaluation/borderline_outliers.h"

#include <algorithm>

#include "geometry/envelope.h"
#include "geometry/fit.h"

namespace sigmaray {
namespace {

// NaN where the element's points give none.
double value_from_points(const ElementResult& element, const CharacteristicPlan& wanted) {
  const std::vector<Vec2> points = element.used_points(rests_on_peaks(wanted));
  if (std::ssize(points) <= minimum_points(element.kind)) return NAN;
  const Fit fit = fit_shape(element.kind, points, element.fit.direction);
  return fit.ok() ? evaluate_points(wanted.kind, wanted.method, fit.shape, points) : NAN;
}

}  // namespace

double borderline_sd(const ElementResult& element, const CharacteristicPlan& wanted) {
  if (element.borderline.empty()) return 0;
  const double value = value_from_points(element, wanted);
  double variance = 0;
  for (const Borderline& bump : element.borderline) {
    ElementResult otherwise = element;
    const bool stayed = element.points[bump.rays.front()].status == RayStatus::kOk;
    for (const int ray : bump.rays) {
      otherwise.points[ray].status = stayed ? RayStatus::kOutlier : RayStatus::kOk;
    }
    const double jump = value_from_points(otherwise, wanted) - value;
    if (std::isfinite(jump)) variance += bump.variance * square(jump);
  }
  return std::sqrt(variance);
}

std::vector<double> pull_sds(std::span<const PointOrigin> origins, double scale) {
  constexpr double kMinShareOfU = 0.1;  // less would add under 0.5 % to u_repeat
  const ElementPoints& element = origins.front().element();
  std::vector<double> pulls(origins.size());
  double total = 0;
  for (std::size_t ray = 0; ray < element.planned(); ++ray) {
    const double variance = element.edges[ray].pull_variance_px2;
    if (variance == 0) continue;
    const auto nearest = std::ranges::min_element(origins, {}, [&](const PointOrigin& origin) {
      return norm(element.rays[origin.index().ray].origin_px - element.rays[ray].origin_px);
    });
    pulls[nearest - origins.begin()] += variance;
    total += variance;
  }
  double noise = 0;
  for (const PointOrigin& origin : origins)
    noise += square(origin.view->repeatability.points[origin.used].own_u_px);
  for (double& pull : pulls)
    pull = total > square(kMinShareOfU) * noise ? scale * std::sqrt(pull) : 0;
  return pulls;
}

}  // namespace sigmaray
