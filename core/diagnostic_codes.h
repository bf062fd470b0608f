// Every diagnostic's code. Codes are public: add to them, here and in docs/diagnostics.md, but
// never rename one.
#pragma once

#include <array>
#include <string_view>

namespace sigmaray {

// A characteristic that rests on a doubt is never conforming.
enum class Severity { kNote, kWarning, kDoubt };

// What a code is about. A doubt about an element or a characteristic reaches only what rests on it.
// Any other reaches the whole part, also one about the element that locates it.
enum class Subject {
  // These have names of their own.
  kElement,
  kCharacteristic,
  kLocator,
  kSetting,
  kInput,
  // These are named by their word.
  kImage,
  kCamera,
  kNoise,
  kModel,
  kCalibration,
  kPlan,
  kTrials,
  kSeries,
  kBudget
};

struct CodeInfo {
  std::string_view name;
  Subject subject;
  Severity severity = Severity::kWarning;
};

inline constexpr auto kDiagnosticCodes = std::to_array<CodeInfo>({
    // Reading an image
    {"lossy-compression", Subject::kImage},
    {"colour-image", Subject::kImage},
    {"orientation-ignored", Subject::kImage},
    {"file-incomplete", Subject::kImage},
    {"unused-bits", Subject::kImage},
    // Cameras
    {"camera-processing", Subject::kSetting},
    {"camera-setting-differs", Subject::kSetting},
    {"camera-trouble", Subject::kCamera},
    {"camera-settings-changed", Subject::kCamera},
    {"trigger-missed", Subject::kCamera},
    {"frames-lost", Subject::kCamera},
    {"series-cut-short", Subject::kCamera},
    // Grey noise
    {"noise-not-measured", Subject::kNoise},
    {"noise-depth-differs", Subject::kNoise},
    {"noise-extrapolated", Subject::kNoise},
    // Alignment
    {"ambiguous-location", Subject::kLocator},
    {"locator-size-differs", Subject::kLocator},
    {"plan-not-turned", Subject::kPlan},
    // An element's points
    {"ambiguous-edge", Subject::kElement, Severity::kDoubt},
    {"edge-passed-over", Subject::kElement},
    {"close-edge", Subject::kElement},
    {"rays-without-edge", Subject::kElement},
    {"clipped", Subject::kElement},
    {"outliers-left-out", Subject::kElement},
    {"too-many-outliers", Subject::kElement},
    {"short-arc", Subject::kElement},
    {"residuals-exceed-u", Subject::kElement},
    // Model and calibration
    {"no-model", Subject::kModel},
    {"model-not-used", Subject::kModel},
    {"outside-trained-range", Subject::kModel},
    {"edge-calibration-not-used", Subject::kCalibration},
    {"edge-calibration-outdated", Subject::kCalibration},
    {"scale-differs", Subject::kCalibration},
    {"beyond-grid", Subject::kCalibration},
    // Evaluation
    {"temperature-not-used", Subject::kPlan},
    {"trials-reduced", Subject::kTrials},
    {"few-trials", Subject::kTrials},
    {"not-settled", Subject::kTrials},
    {"low-coverage", Subject::kCharacteristic},
    // A series of frames
    {"not-measured", Subject::kCharacteristic},
    {"frame-left-out", Subject::kImage},
    {"duplicate-frame", Subject::kSeries},
    {"part-moved", Subject::kSeries},
    {"drift", Subject::kSeries},
    {"unsteady-points", Subject::kElement},
    {"reference-missed", Subject::kCharacteristic},
    {"few-measurements", Subject::kCharacteristic},
    {"more-warnings", Subject::kSeries},
    {"logged-warning", Subject::kImage},
    // Training
    {"unexplained-scatter", Subject::kModel},
    {"sessions-differ", Subject::kModel},
    // Calibrating
    {"noise-scenes-differ", Subject::kNoise},
    {"one-grey-level", Subject::kNoise},
    {"certificate-left-out", Subject::kCalibration},
    {"taken-for-edge-offset", Subject::kCalibration},
    {"fitted-scale-dropped", Subject::kCalibration},
    {"grid-covers-little", Subject::kCalibration},
    {"dots-left-out", Subject::kCalibration},
    {"grid-pattern-missed", Subject::kCalibration},
    // Forecasts and budget files
    {"target-not-applicable", Subject::kPlan},
    {"few-points", Subject::kElement},
    {"input-not-used", Subject::kInput},
    {"equal-readings", Subject::kInput},
    {"no-derivative", Subject::kInput},
    {"no-variance", Subject::kInput},
    {"second-order-terms", Subject::kBudget},
});

}  // namespace sigmaray
