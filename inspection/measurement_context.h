// All that a measurement draws on besides the plan and the image.
#pragma once

#include <optional>
#include <string>

#include "calib/calibration.h"
#include "inspection/input_image.h"
#include "inspection/noise/camera_noise.h"
#include "inspection/noise/noise_frame_scatter.h"
#include "knowledgebase/model.h"

namespace sigmaray {

struct MeasurementContext {
  std::optional<CameraNoise> noise;  // from noise frames
  std::optional<Model> model;
  std::optional<Calibration> calibration;
  std::string kb;  // the knowledge base that was asked for the model, if any
  // What the noise frames show of the plan; the inspector finds it, and a log keeps it.
  std::optional<NoiseFrameScatter> scatter;

  // What was measured on the camera itself: that of the noise frames, else the calibration's.
  std::optional<CameraNoise> measured_noise() const;

  // The same, else what the model has kept of its sessions.
  std::optional<CameraNoise> known_noise() const;

  // The curve without the correlation that is row noise, which counts by itself.
  NoiseCurve within_rows(const NoiseCurve& curve) const {
    return scatter ? scatter->rows.within_rows(curve) : curve;
  }

  // What every result of this measurement type has to say.
  Diagnostics diagnostics(std::string_view type) const;

  // Whether the calibration or the model is from another camera than this image, or other settings.
  Diagnostics diagnostics(const InputImage& input) const;
};

}  // namespace sigmaray
