#include "inspection/forecast/remedies.h"

#include <array>

#include "inspection/forecast/nominal_part.h"

namespace sigmaray {
namespace {

constexpr int kMaxPoints = 1000;
constexpr int kMaxProbePoints = 100;
constexpr double kMinRaySpacingPx = 2;
constexpr std::array kLimitsK{10.0, 5.0, 3.0, 2.0, 1.5, 1.0, 0.8, 0.5, 0.3, 0.2, 0.1};
// In a combination, the others leave this much of the way to the points, which would else be many.
constexpr double kSpareShare = 0.125;

// How far each kind of change goes, from 0 for not at all.
enum Lever : std::size_t { kTemperature, kProbe, kPoints, kLevers };
using Steps = std::array<int, kLevers>;
constexpr Steps kUtmost{kLimitsK.size(), kMaxProbePoints, kMaxPoints};

int max_points(const Plan& plan, const ElementPlan& element) {
  if (plan.forecast.tactile) return kMaxPoints;
  return static_cast<int>(std::min<double>(kMaxPoints, contour_length(element) / kMinRaySpacingPx));
}

class Search {
 public:
  Search(const Plan& plan, const std::function<Result(const Plan&)>& evaluate)
      : plan_(&plan), evaluate_(&evaluate), elements_(elements_behind(plan)) {}

  Remedy tried(const Steps& steps) const {
    Plan plan = *plan_;
    Remedy remedy;
    for (const std::size_t index : elements_) {
      ElementPlan& element = plan.elements[index];
      const int count = std::min(steps[kPoints], max_points(plan, element));
      if (count > element.rays) remedy.points.emplace_back(element.name, element.rays = count);
    }
    if (plan.forecast.tactile && plan.probe && steps[kProbe] > plan.probe->points) {
      remedy.probe_points = plan.probe->points = steps[kProbe];
    }
    if (plan.budget.thermal && steps[kTemperature] > 0) {
      const double limit_k = kLimitsK.at(steps[kTemperature] - 1);
      const auto tighten = [&](Expansion& body) -> std::optional<double> {
        if (body.alpha_per_k == 0 || body.temperature_limit_k <= limit_k) return std::nullopt;
        return body.temperature_limit_k = limit_k;
      };
      remedy.temperature_limit_k = tighten(plan.budget.thermal->part);
      remedy.scale_temperature_limit_k = tighten(plan.budget.thermal->scale);
    }
    const CharacteristicResult result = (*evaluate_)(plan).characteristics[0];
    remedy.expanded = result.ok() ? result.estimate.expanded : HUGE_VAL;
    if (!result.estimate.budget.empty()) remedy.dominant = result.estimate.budget[0].name();
    return remedy;
  }

  // Eases one lever of `steps`, which keep U within `limit`, as far as they still do.
  Steps eased(Steps steps, Lever lever, double limit) const {
    for (int failing = -1; steps[lever] - failing > 1;) {
      Steps trial = steps;
      // Many points are slow to try, so their range is halved in the logarithm.
      const int middle = lever == kPoints
                             ? static_cast<int>(std::sqrt(std::max(1, failing) * steps[lever]))
                             : (failing + steps[lever]) / 2;
      trial[lever] = std::clamp(middle, failing + 1, steps[lever] - 1);
      if (tried(trial).expanded <= limit) {
        steps = trial;
      } else {
        failing = trial[lever];
      }
    }
    return steps;
  }

 private:
  const Plan* plan_;
  const std::function<Result(const Plan&)>* evaluate_;
  std::vector<std::size_t> elements_;
};

}  // namespace

Advice find_remedies(const Plan& plan, double target,
                     const std::function<Result(const Plan&)>& evaluate) {
  const Search search(plan, evaluate);
  Advice advice{target};
  for (const Lever lever : {kPoints, kTemperature, kProbe}) {
    Steps alone{};
    alone[lever] = kUtmost[lever];
    if (search.tried(alone).expanded > target) continue;
    advice.remedies.push_back(search.tried(search.eased(alone, lever, target)));
  }
  if (!advice.remedies.empty()) return advice;

  Remedy utmost = search.tried(kUtmost);
  if (utmost.expanded > target) {
    // More points widen the U of a form value.
    const Remedy few = search.tried({kUtmost[kTemperature], kUtmost[kProbe], 0});
    advice.utmost = few.expanded < utmost.expanded ? few : utmost;
    if (few.expanded <= target) advice.remedies = {*std::exchange(advice.utmost, {})};
    return advice;
  }
  const double room = target - utmost.expanded;
  Steps steps = search.eased(kUtmost, kPoints, utmost.expanded + kSpareShare * room);
  steps = search.eased(steps, kTemperature, target - 2 * kSpareShare * room);
  steps = plan.probe ? search.eased(steps, kProbe, target - kSpareShare * room) : steps;
  advice.remedies.push_back(search.tried(search.eased(steps, kPoints, target)));
  return advice;
}

}  // namespace sigmaray
