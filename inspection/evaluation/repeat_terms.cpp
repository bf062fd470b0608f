#include "inspection/evaluation/repeat_terms.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/transformed.h"
#include "inspection/plan/part_frame.h"

namespace sigmaray {
namespace {

void add_row_errors(const ImagePoints& view, const Projection& projection, MachinePoints& points) {
  if (view.repeatability.rows.empty()) return;
  std::vector<std::size_t> numbers(view.points.used.size());  // in the problem
  for (std::size_t i = 0; i < points.origins.size(); ++i) {
    if (points.origins[i].view == &view) numbers[points.origins[i].used] = i;
  }
  for (const std::vector<RowShift>& row : view.repeatability.rows) {
    const auto [first, last] = std::ranges::minmax(
        transformed(row, [&](const RowShift& shift) { return numbers[shift.used]; }));
    CommonError error{ErrorSource::kRowNoise, true, first, std::vector<Vec2>(last - first + 1)};
    for (const auto& [used, shift_px] : row) {
      error.shifts[numbers[used] - first] =
          projection.of_shift(shift_px * points.origins[numbers[used]].direction());
    }
    points.measurement.problem.common.push_back(std::move(error));
  }
}

// The larger of what the sessions and the noise frames ask for, so that nothing counts twice.
Shortfall shortfall_for(const Repeatability& known, const std::string& key, double now_u_px,
                        double per_pixel) {
  std::vector<std::pair<ObservedScatter, bool>> seen;
  if (known.in_sessions.contains(key)) seen.emplace_back(known.in_sessions.at(key), false);
  if (known.in_noise_frames.contains(key))
    seen.emplace_back(known.in_noise_frames.at(key), known.model.version.has_value());
  if (seen.empty()) return {};
  return [=](double u_repeat) {
    AddedError error{.source = ErrorSource::kObservedScatter, .repeats = true};
    for (const auto& [observed, independent] : seen) {
      const double u_px = std::hypot(u_repeat, error.u) / per_pixel;
      const double more = per_pixel * observed.shortfall(u_px, now_u_px, independent);
      // Half of a series' variance or more is slow where successive frames correlate so.
      if (more > error.u)
        error.source =
            observed.correlation > 0.5 ? ErrorSource::kDrift : ErrorSource::kObservedScatter;
      error.u = std::hypot(error.u, more);
    }
    return error;
  };
}

}  // namespace

std::string scatter_key(const Plan& plan, const CharacteristicPlan& wanted) {
  std::string key = fmt::format("{} by {} of", name_of(wanted.kind), method_name(wanted));
  for (const std::size_t index : elements_used_by(plan, wanted)) {
    const ElementPlan& element = plan.elements[index];
    key += fmt::format(" {} ({} rays, {:.0f} px)", element.name, element.rays, length_px(element));
  }
  return key;
}

double point_u_px(const Plan& plan, const CharacteristicPlan& wanted,
                  std::span<const ElementResult> elements) {
  double squares = 0;
  double count = 0;
  for (const std::size_t index : elements_used_by(plan, wanted)) {
    for (const PointResult& point : elements[index].points) {
      if (point.status != RayStatus::kOk) continue;
      squares += square(point.features[Feature::kUMcm]);
      ++count;
    }
  }
  return std::sqrt(squares / std::max(1.0, count));
}

double value_per_pixel(const CharacteristicPlan& wanted, double unit_per_pixel) {
  return wanted.kind == CharacteristicKind::kAngle ? 1 : unit_per_pixel;
}

void add_repeat_terms(const Plan& plan, const Projection& projection,
                      std::span<const ImagePoints> views, MachinePoints& points) {
  for (const ImagePoints& view : views) add_row_errors(view, projection, points);
  const Repeatability& known = views[0].repeatability;
  if (views.size() > 1 || (known.in_sessions.empty() && known.in_noise_frames.empty())) return;
  for (const CharacteristicPlan& wanted : plan.characteristics) {
    points.measurement.shortfalls.push_back(
        shortfall_for(known, scatter_key(plan, wanted), point_u_px(plan, wanted, points.elements),
                      value_per_pixel(wanted, projection.mapping->unit_per_pixel())));
  }
}

}  // namespace sigmaray
