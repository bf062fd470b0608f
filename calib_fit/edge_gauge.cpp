#include "calib_fit/edge_gauge.h"

#include "core/error.h"
#include "core/text.h"
#include "inspection/evaluation/image_budget_terms.h"

namespace sigmaray {
namespace {

constexpr double kTrialOffsetPx = 0.01;
constexpr double kMinPerOffset = 0.5;

Plan for_calibrating(Plan plan) {
  if (!plan.views.empty()) {
    throw SettingsError("the edge is calibrated within one image, but the plan has [[view]]s");
  }
  plan.trials = Plan{}.trials;
  plan.interval = {};
  for (CharacteristicPlan& characteristic : plan.characteristics) {
    characteristic.uncorrected_bias = 0;
  }
  return plan;
}

// A trial offset, even one of 0, also keeps what the plan declares from being corrected.
MeasurementContext with_offset(Calibration calibration, const Plan& plan, double offset_px) {
  calibration.edge = {.criterion = plan.criterion,
                      .offset_px = offset_px,
                      .decoded = plan.optics.gamma.value_or(Transfer{})};
  return {.calibration = std::move(calibration)};
}

void take_uncertainties(const Estimate& estimate, double unit_per_pixel, CertifiedSize& size) {
  size.u_repeat_px = estimate.u_repeat / unit_per_pixel;
  for (const auto& [source, u, term] : estimate.budget) {
    if (source == ErrorSource::kEdgeOffset || source == ErrorSource::kEdgeVariation ||
        source == ErrorSource::kRepeatability)
      continue;
    double& part = source == ErrorSource::kScale     ? size.u_scale_px
                   : source == ErrorSource::kThermal ? size.u_thermal_px
                                                     : size.u_other_px;
    part = std::hypot(part, u / unit_per_pixel);
  }
}

}  // namespace

bool is_size(CharacteristicKind kind) {
  return kind == CharacteristicKind::kDiameter || kind == CharacteristicKind::kRadius ||
         kind == CharacteristicKind::kDistance;
}

EdgeGauge::EdgeGauge(const Plan& plan, const Calibration& calibration, ThreadPool& pool)
    : plain_(for_calibrating(plan), with_offset(calibration, plan, 0), pool),
      shifted_(plain_.plan(), with_offset(calibration, plan, kTrialOffsetPx), pool) {}

EdgeGauge::Reading EdgeGauge::read(const InputImage& input,
                                   std::span<const Certificate> certificates) const {
  const std::vector<ImagePoints> views = plain_.extract({&input, 1});
  const Result result = plain_.evaluate(views);
  const Result shifted = shifted_.evaluate(views);
  const double unit_per_pixel = mapping().unit_per_pixel();
  Reading reading{.diagnostics = result.diagnostics};
  for (const Certificate& certificate : certificates) {
    const CharacteristicResult& found = result.characteristics[certificate.characteristic];
    const CharacteristicResult& moved = shifted.characteristics[certificate.characteristic];
    CertifiedSize size{.name = fmt::format("{}, {}", input.name, in_quotes(found.plan.name)),
                       .measured_px = found.estimate.value / unit_per_pixel,
                       .certified_px = certificate.value / unit_per_pixel,
                       .u_certificate_px = certificate.u / unit_per_pixel};
    if (!found.ok() || !moved.ok()) {
      throw DataError("{}: {}", size.name, found.ok() ? moved.failure : found.failure);
    }
    size.per_offset = (size.measured_px - moved.estimate.value / unit_per_pixel) / kTrialOffsetPx;
    if (std::abs(size.per_offset) < kMinPerOffset) {
      throw SettingsError(
          "{}: the edge offset cancels in this distance; use a diameter, or the width between two "
          "edges that face each other",
          size.name);
    }
    std::vector<EdgeConditions> conditions;
    for (const std::size_t index : found.plan.of) {
      const ElementPoints& element = views[0].elements[index];
      // In a distance, a circle stands for its centre.
      if (found.plan.of.size() > 1 && element.fit_px.kind == ShapeKind::kCircle) continue;
      conditions.push_back(views[0].points.conditions[index]);
      size.u_other_px = std::hypot(size.u_other_px, size.per_offset * curvature_u_px(element));
    }
    // An arc's centre moves with the offset, but too little is known of how far.
    if (conditions.empty()) throw SettingsError("{}: is a distance between centres", size.name);
    size.conditions = mean_of(conditions);
    size.conditions.wall_px = plain_.plan().optics.wall_px(unit_per_pixel);
    take_uncertainties(found.estimate, unit_per_pixel, size);
    reading.sizes.push_back(std::move(size));
  }
  return reading;
}

}  // namespace sigmaray
