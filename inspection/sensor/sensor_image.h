// One image, with what the sensor did to its pixels put right: stray pixels, a colour mosaic, the
// plan's gamma and clipping at any level. Its noise is found in the stored values, and carried
// over.
//
// Assumes: a gamma only where the plan declares one.
// Valid: within each step's own limits. An ordinary image is only sampled, and never copied.
// Source: our own; test suites Gamma, Clipping, StrayPixels and ColourMosaic.
#pragma once

#include <optional>
#include <span>

#include "inspection/measurement_context.h"
#include "inspection/noise/image_noise.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

class SensorImage {
 public:
  // Refers to the pixels of `image`.
  SensorImage(const ImageView& image, const Plan& plan, const MeasurementContext& context,
              ThreadPool& pool);
  SensorImage(const SensorImage&) = delete;
  SensorImage& operator=(const SensorImage&) = delete;

  // What is measured: values in proportion to the light. Its levels need not be the camera's.
  const ImageView& light() const { return light_; }
  // Its levels are the camera's, and its diagnostics include those of the pixels.
  const ImageNoise& noise() const { return noise_; }

  // Finds where light() clips, and refines the noise.
  void read_plateaus(std::span<const Contour> contours);

 private:
  void replace_stored(Image image);

  Image corrected_;  // behind `stored_` or `light_`, where these are not the given pixels
  Image linear_;
  ImageView stored_;
  ImageView light_;
  ImageNoise noise_;
};

// As a session records it.
std::string gamma_fact(Transfer transfer);

}  // namespace sigmaray
