// Every diagnostic's code. Codes are public: add to them, here and in docs/diagnostics.md, but
// never rename one.
#pragma once

#include <array>
#include <string_view>

namespace sigmaray {

// A characteristic that rests on a doubt is never conforming.
enum class Severity { kNote, kWarning, kDoubt };

// What a doubt reaches: the whole part, or only what rests on its subject.
enum class Reach { kPart, kElement, kCharacteristic };

struct CodeInfo {
  std::string_view name;
  std::string_view subject;  // unless the diagnostic names an element, a setting or the like
  Reach reach = Reach::kPart;
  Severity severity = Severity::kWarning;
};

inline constexpr auto kDiagnosticCodes = std::to_array<CodeInfo>({
    // Reading an image
    {"lossy-compression", "image"},
    {"colour-image", "image"},
    {"colour-mosaic", "image"},
    {"mosaic-not-corrected", "image", Reach::kPart, Severity::kDoubt},
    {"orientation-ignored", "image"},
    {"file-incomplete", "image"},
    {"unused-bits", "image"},
    {"false-colour", "image", Reach::kPart, Severity::kNote},
    {"pixels-not-square", "image", Reach::kPart, Severity::kDoubt},
    {"pixel-aspect-applied", "image", Reach::kPart, Severity::kNote},
    // Cameras
    {"camera-processing", "setting"},
    {"camera-setting-differs", "setting"},
    {"camera-trouble", "camera"},
    {"bytes-swapped", "camera", Reach::kPart, Severity::kNote},
    {"camera-settings-changed", "camera"},
    {"trigger-missed", "camera"},
    {"frames-lost", "camera"},
    {"series-cut-short", "camera"},
    // Grey noise
    {"noise-not-measured", "noise"},
    {"noise-depth-differs", "noise"},
    {"noise-extrapolated", "noise"},
    {"noise-exceeded", "noise"},
    // Alignment
    {"ambiguous-location", "element"},
    {"locator-size-differs", "element"},
    {"plan-not-turned", "plan"},
    // An element's points
    {"ambiguous-edge", "element", Reach::kElement, Severity::kDoubt},
    {"contour-gap", "element", Reach::kElement, Severity::kDoubt},
    {"contour-damaged", "element", Reach::kElement, Severity::kDoubt},
    {"contour-outside-image", "element", Reach::kElement, Severity::kDoubt},
    {"faulty-line", "element", Reach::kElement, Severity::kDoubt},
    {"torn-frame", "image", Reach::kPart, Severity::kDoubt},
    {"bore-blocked", "element", Reach::kElement, Severity::kDoubt},
    {"nick-or-dust", "element", Reach::kElement},
    {"teeth", "element", Reach::kElement},
    {"outside-search", "element", Reach::kElement},
    {"rays-added", "element", Reach::kElement, Severity::kNote},
    {"outliers-decide", "characteristic", Reach::kCharacteristic},
    {"edge-passed-over", "element", Reach::kElement},
    {"close-edge", "element", Reach::kElement},
    {"rays-without-edge", "element", Reach::kElement},
    {"clipped", "element", Reach::kElement},
    {"outliers-left-out", "element", Reach::kElement},
    {"too-many-outliers", "element", Reach::kElement},
    {"short-arc", "element", Reach::kElement},
    {"residuals-exceed-u", "element", Reach::kElement},
    // An edge's profile
    {"second-step", "element", Reach::kElement},
    {"edge-uneven", "element", Reach::kElement},
    {"optics-contradicted", "element", Reach::kElement},
    {"edge-unlike-target", "element", Reach::kElement},
    {"gamma-tag", "image"},
    {"gamma-tag-unused", "image", Reach::kPart, Severity::kNote},
    // A file of points
    {"columns-assumed", "file", Reach::kPart, Severity::kNote},
    {"unit-converted", "file", Reach::kPart, Severity::kNote},
    {"columns-unclear", "file", Reach::kPart, Severity::kDoubt},
    {"unit-unclear", "file", Reach::kPart, Severity::kDoubt},
    {"probe-radius", "file", Reach::kPart, Severity::kDoubt},
    {"missed-point", "element", Reach::kElement, Severity::kDoubt},
    {"repeated-points", "element", Reach::kElement, Severity::kNote},
    {"tilted-plane", "element", Reach::kElement, Severity::kNote},
    {"plane-unclear", "element", Reach::kElement},
    {"tilted-coordinate", "characteristic", Reach::kCharacteristic, Severity::kDoubt},
    // Model and calibration
    {"no-model", "model"},
    {"model-not-used", "model"},
    {"outside-trained-range", "model"},
    {"edge-calibration-not-used", "calibration"},
    {"edge-calibration-outdated", "calibration"},
    {"scale-differs", "calibration"},
    {"scale-conflict", "calibration", Reach::kPart, Severity::kDoubt},
    {"calibration-mismatch", "calibration", Reach::kPart, Severity::kDoubt},
    {"calibration-camera-differs", "calibration"},
    {"model-camera-differs", "model"},
    {"beyond-grid", "calibration"},
    // Evaluation
    {"temperature-not-used", "plan"},
    {"temperature-implausible", "temperature", Reach::kPart, Severity::kDoubt},
    {"limits-with-nominal", "characteristic", Reach::kCharacteristic, Severity::kDoubt},
    {"negative-limit", "characteristic", Reach::kCharacteristic, Severity::kDoubt},
    {"angle-folded", "characteristic", Reach::kCharacteristic, Severity::kDoubt},
    {"axes-mirrored", "characteristic", Reach::kCharacteristic, Severity::kDoubt},
    {"stage-axes-differ", "plan", Reach::kPart, Severity::kDoubt},
    {"trials-reduced", "trials"},
    {"few-trials", "trials"},
    {"interval-widened", "trials", Reach::kPart, Severity::kNote},
    {"not-settled", "trials"},
    {"low-coverage", "characteristic", Reach::kCharacteristic},
    // A series of frames
    {"not-measured", "characteristic", Reach::kCharacteristic},
    {"frame-left-out", "image"},
    {"duplicate-frame", "series"},
    {"part-moved", "series"},
    {"drift", "series"},
    {"results-drift", "characteristic", Reach::kCharacteristic},
    {"unsteady-points", "element", Reach::kElement},
    {"reference-missed", "characteristic", Reach::kCharacteristic},
    {"few-measurements", "characteristic", Reach::kCharacteristic},
    {"more-warnings", "series"},
    {"logged-warning", "image"},
    // Training
    {"unexplained-scatter", "model"},
    {"sessions-differ", "model"},
    // Calibrating
    {"noise-scenes-differ", "noise"},
    {"one-grey-level", "noise"},
    {"certificate-left-out", "calibration"},
    {"taken-for-edge-offset", "calibration"},
    {"fitted-scale-dropped", "calibration"},
    {"grid-covers-little", "calibration"},
    {"dots-left-out", "calibration"},
    {"dot-sizes-differ", "calibration"},
    {"grid-pattern-missed", "calibration"},
    // Forecasts and budget files
    {"target-not-applicable", "plan"},
    {"few-points", "element", Reach::kElement},
    {"input-not-used", "input"},
    {"equal-readings", "input"},
    {"no-derivative", "input"},
    {"no-variance", "input"},
    {"second-order-terms", "budget"},

    {"units-mixed", "input", Reach::kPart, Severity::kDoubt},
});

}  // namespace sigmaray
