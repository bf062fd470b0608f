#include "inspection/measurement_context.h"

#include "core/camera_facts.h"

namespace sigmaray {
namespace {

// A section of a calibration, and the changes that make it wrong or only less apt.
struct SectionFacts {
  const char* name;
  const Provenance* provenance;
  std::set<FactKind> voided_by;
  std::set<FactKind> weakened_by;
};

void check_section(const SectionFacts& section, const CameraFacts& now, Diagnostics& diagnostics) {
  const CameraFacts stored = facts_among(section.provenance->camera_settings());
  const auto check = [&](DiagnosticCode code, const std::set<FactKind>& kinds) {
    const std::string found = difference_in(kinds, stored, now);
    if (found.empty()) return;
    diagnostics.add(code,
                    "the {0} calibration is from another camera or other settings ({1}); restore "
                    "them, or run `calibrate {0}` again",
                    section.name, found);
  };
  check("calibration-mismatch", section.voided_by);
  check("calibration-camera-differs", section.weakened_by);
}

std::vector<SectionFacts> sections_of(const Calibration& calibration) {
  using enum FactKind;
  std::vector<SectionFacts> sections;
  if (const auto& noise = calibration.noise) {
    sections.push_back({"noise", &noise->provenance, {}, {kSensor, kRegion, kGain}});
  }
  if (const auto& grid = calibration.grid) {
    sections.push_back({"grid", &grid->provenance, {kSensor, kRegion}, {}});
  }
  if (const auto& edge = calibration.edge) {
    sections.push_back({"edge", &edge->provenance, {kSensor}, {kRegion, kGain}});
  }
  return sections;
}

}  // namespace

std::optional<CameraNoise> MeasurementContext::measured_noise() const {
  if (noise || !calibration || !calibration->noise) return noise;
  const auto& [curve, levels, provenance, floor] = *calibration->noise;
  return CameraNoise{curve,
                     levels,
                     NoiseSource::kCalibration,
                     "the camera's curve of " + provenance.date.substr(0, 10),
                     std::nullopt,
                     floor};
}

std::optional<CameraNoise> MeasurementContext::known_noise() const {
  std::optional<CameraNoise> measured = measured_noise();
  if (measured || !model || !model->noise) return measured;
  NoiseCurve floor = model->noise->floor > 0 ? model->noise->curve : NoiseCurve{};
  for (NoiseKnot& knot : floor.knots) knot.variance *= model->noise->floor;
  return CameraNoise{model->noise->curve,
                     model->noise->levels,
                     NoiseSource::kModel,
                     "as in the model's sessions, since texture reads as noise in one image",
                     model->noise->texture,
                     floor};
}

Diagnostics MeasurementContext::diagnostics(std::string_view type) const {
  if (kb.empty() || model) return {};
  return {{"no-model", fmt::format("{} has no model for the measurement type '{}', so none "
                                   "is used; `sigmaray record` and `sigmaray train` make one",
                                   kb, type)}};
}

Diagnostics MeasurementContext::diagnostics(const InputImage& input) const {
  Diagnostics all;
  const CameraFacts now =
      facts_of_image(input.camera_settings(), input.image.width, input.image.height);
  if (calibration) {
    for (const SectionFacts& section : sections_of(*calibration)) check_section(section, now, all);
  }
  if (!model) return all;
  using enum FactKind;
  const std::string found = difference_in({kSensor, kRegion, kGain}, model->cameras, now);
  if (!found.empty()) {
    all.add("model-camera-differs",
            "model {} of type '{}' was trained with another camera or other settings ({}); record "
            "a session with these, and train again",
            model->version, model->setup.type, found);
  }
  return all;
}

}  // namespace sigmaray
