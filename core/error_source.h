// What a row of an uncertainty budget stands for.
#pragma once

#include <array>
#include <string_view>

namespace sigmaray {

enum class ErrorSource {
  kRepeatability,
  kComingAndGoing,
  kShake,
  kFocusBreathing,
  kFlicker,
  kDrift,
  kRowNoise,
  kObservedScatter,
  kModelError,
  kEdgeOffset,
  kEdgeVariation,
  kPixelGrid,
  kScale,
  kDistortion,
  kThermal,
  kForm,
  kUnseenForm,
  kNoiseInflation,
  kStagePosition,
  kStageGeometry,
  kCameraAngle,
  kProbeQualification,
  kReferenceSphere,
  kUncorrectedBias,
  kPlanTerm,  // a [[term]], which has a name of its own
};

// As in results. The names also key the random streams.
constexpr std::string_view name_of(ErrorSource source) {
  constexpr std::array kNames{"repeatability",
                              "rays that come and go",
                              "shake",
                              "focus breathing",
                              "flicker",
                              "drift",
                              "row noise",
                              "observed scatter",
                              "model error",
                              "edge offset",
                              "edge variation",
                              "pixel grid",
                              "scale",
                              "distortion",
                              "thermal",
                              "form",
                              "unseen form",
                              "noise inflation",
                              "stage position",
                              "stage geometry",
                              "camera angle",
                              "probe qualification",
                              "reference sphere",
                              "uncorrected bias",
                              "term"};
  static_assert(kNames.size() == static_cast<std::size_t>(ErrorSource::kPlanTerm) + 1);
  return kNames.at(static_cast<std::size_t>(source));
}

}  // namespace sigmaray
