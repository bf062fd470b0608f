// The part of the plan reader that reads [predict], [probe] and the targets.

#include <algorithm>

#include "inspection/plan/readers.h"

namespace sigmaray {
namespace {

constexpr double kMaxLength = 1e6;

bool speaks_of_images(const TomlValue& root, const Plan& plan) {
  const auto has_rays = [](const TomlValue& element) {
    return element.find("rays") || element.find("search");
  };
  const auto has = [&](const char* key) { return root.find(key).has_value(); };
  return plan.unit == Unit::kPixel || std::ranges::any_of(root.tables("element"), has_rays) ||
         std::ranges::any_of(std::array{"scale", "edge", "image", "locate", "view"}, has);
}

}  // namespace

Target read_target(const TomlValue& table) {
  Target target;
  if (const auto value = table.find("target_U")) target.expanded = value->positive();
  if (const auto value = table.find("target_ratio")) target.ratio = value->positive(1);
  return target;
}

ForecastPlan read_forecast(const TomlValue& root, const Plan& plan) {
  ForecastPlan forecast{.tactile = !speaks_of_images(root, plan)};
  const auto table = root.find("predict");
  if (!table) return forecast;
  table->allow_only({"sensor", "scatter", "from_residuals", "blur_px", "target_U", "target_ratio"});
  if (const auto value = table->find("sensor")) {
    forecast.tactile = value->choice({"image", "tactile"}) == 1;
    if (forecast.tactile && plan.unit == Unit::kPixel)
      value->refuse("needs a `unit` other than px");
  }
  if (const auto value = table->find("scatter")) forecast.scatter = value->positive(kMaxLength);
  if (const auto value = table->find("from_residuals")) {
    forecast.from_residuals = value->flag();
    if (forecast.from_residuals && !forecast.tactile)
      value->refuse("is for a tactile machine only");
  }
  if (const auto value = table->find("blur_px")) forecast.blur_px = value->real(0.1, 50);
  forecast.target = read_target(*table);
  return forecast;
}

ProbePlan read_probe(const TomlValue& table, const Plan& plan) {
  table.allow_only({"points", "scatter", "from_residuals", "u_sphere"});
  ProbePlan probe{.points = table.at("points").integer(5, 10'000)};
  if (const auto value = table.find("scatter")) probe.scatter = value->positive(kMaxLength);
  if (const auto value = table.find("from_residuals")) probe.from_residuals = value->flag();
  if (const auto value = table.find("u_sphere")) probe.u_sphere = value->real(0, kMaxLength);
  const auto& machine = plan.budget.machine;
  if (!probe.scatter && (!machine || machine->mpe_a_um == 0 || plan.unit == Unit::kPixel)) {
    table.refuse("needs `scatter`, or [machine] mpe_a_um and a `unit` other than px");
  }
  return probe;
}

}  // namespace sigmaray
