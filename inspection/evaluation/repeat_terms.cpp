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

// One characteristic's observed scatter, for one image.
struct Observed {
  std::optional<ObservedScatter> in_sessions;
  std::optional<ObservedScatter> in_noise_frames;
  bool has_model = false;
  bool limits_motion = false;  // all the frames' motion was fitted to what showed this scatter
  double now_u_px = 0;
  double per_pixel = 1;

  // The share of u_repeat that is left once the frames' motion is cut to what was observed.
  double limit_motion(double u_repeat, std::vector<Contribution>& budget) const {
    const auto is_motion = [](const Contribution& row) {
      using enum ErrorSource;
      return row.source == kShake || row.source == kFocusBreathing || row.source == kFlicker ||
             row.source == kDrift;
    };
    double most = 0;
    for (const auto& seen : {in_sessions, in_noise_frames})
      most = std::max(most, seen ? per_pixel * seen->most(now_u_px) : 0);
    double motion = 0;
    for (const Contribution& row : budget) motion += is_motion(row) ? square(row.u) : 0;
    const double excess = std::min(motion, square(u_repeat) - square(most));
    if (!limits_motion || !(excess > 0)) return 1;
    for (Contribution& row : budget) row.u *= is_motion(row) ? std::sqrt(1 - excess / motion) : 1;
    return std::sqrt(1 - excess / square(u_repeat));
  }

  // On top of what is there already, so that nothing counts twice.
  void add_shortfall(const ObservedScatter& seen, bool independent, double u_repeat,
                     AddedError& error) const {
    constexpr double kMostlySlow = 0.5;  // the correlation is the slow share of the variance
    const double u_px = std::hypot(u_repeat, error.u) / per_pixel;
    const double more = per_pixel * seen.shortfall(u_px, now_u_px, independent);
    if (more > error.u)
      error.source =
          seen.correlation > kMostlySlow ? ErrorSource::kDrift : ErrorSource::kObservedScatter;
    error.u = std::hypot(error.u, more);
  }

  Adjustment operator()(double u_repeat, std::vector<Contribution>& budget) const {
    Adjustment change{limit_motion(u_repeat, budget), {.repeats = true}};
    const double kept = change.share * u_repeat;
    if (in_sessions) add_shortfall(*in_sessions, false, kept, change.added);
    if (in_noise_frames) add_shortfall(*in_noise_frames, has_model, kept, change.added);
    return change;
  }
};

std::optional<ObservedScatter> find_observed(const ObservedScatters& all, const std::string& key) {
  return all.contains(key) ? std::optional(all.at(key)) : std::nullopt;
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
    const std::string key = scatter_key(plan, wanted);
    Observed seen{.in_sessions = find_observed(known.in_sessions, key),
                  .in_noise_frames = find_observed(known.in_noise_frames, key),
                  .has_model = known.model.version.has_value(),
                  .now_u_px = point_u_px(plan, wanted, points.elements),
                  .per_pixel = value_per_pixel(wanted, projection.mapping->unit_per_pixel())};
    // A stage adds scatter that was not observed, and so does a place elsewhere in the image.
    const bool elsewhere =
        views[0].input.stage || (plan.locate && !plan.frame && is_coordinate(wanted.kind));
    seen.limits_motion = !elsewhere && (seen.in_sessions || !seen.has_model) &&
                         (seen.in_noise_frames || !known.moves_in_noise_frames);
    points.measurement.adjustments.emplace_back(seen);
  }
}

}  // namespace sigmaray
