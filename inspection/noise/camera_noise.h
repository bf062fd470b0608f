// A camera's grey noise, and the table on the 0..255 scale that it gives for an image of some
// depth.
//
// Assumes: the image was taken with the gain of the frames that showed the noise.
// Valid: for depths that suits() accepts, and greys that are not extrapolated. The table never
//   falls below the variance of rounding.
// Source: our own, on features/noise_estimate.h; test suites Inspector, Calibrate and TrainedModel.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/image.h"
#include "edge/grey_noise.h"
#include "features/noise_curve.h"
#include "inspection/contour/choose_contour.h"

namespace sigmaray {

struct InputImage;

enum class NoiseSource { kNoiseFrames, kCalibration, kModel, kSingleImage };

// As in results and logs.
inline constexpr std::array<std::string_view, 4> kNoiseSourceNames{"noise-frames", "calibration",
                                                                   "model", "single-image"};
constexpr std::string_view name_of(NoiseSource source) {
  return kNoiseSourceNames.at(static_cast<std::size_t>(source));
}

// Grey noise, with where it came from.
struct CameraNoise {
  NoiseCurve curve;
  Levels levels;  // of the frames it came from
  NoiseSource source = NoiseSource::kNoiseFrames;
  std::string description;
  // Where set, the noise counts only for an image whose own estimate lies between it and this
  // multiple of it, give or take.
  std::optional<double> texture;
  // What the flattest areas of one of its frames showed, fixed pattern and texture included. It has
  // no knots where that is not known.
  NoiseCurve floor;
  // The frames themselves, where they are to count for shake and drift too.
  std::shared_ptr<const std::vector<InputImage>> frames;

  CameraNoise without_frames() const {
    CameraNoise rest = *this;
    rest.frames.reset();
    return rest;
  }

  static CameraNoise from_frames(std::span<const ImageView> views);
  // For a scene that may not have been still. Throws DataError where its motion reads as noise.
  static CameraNoise from_live_frames(std::span<const ImageView> views);
  // Reads the plateaus beside the contours, where there are any.
  static CameraNoise from_image(const ImageView& image, std::span<const Contour> contours = {});

  // Its standard deviation over the other's, at the grey levels of the contours.
  std::optional<double> ratio_to(const CameraNoise& other, const ImageView& image,
                                 std::span<const Contour> contours) const;

  // How many times the standard deviation has risen in this image; nothing if not clearly at all.
  std::optional<double> rise_in(const ImageView& image, std::span<const Contour> contours) const;
  // The image's floor over this noise, as a ratio of variances.
  std::optional<double> floor_ratio(const ImageView& image) const;

  // Makes it no less than `other`, at the levels of either's knots.
  void raise_to(const CameraNoise& other);

  // A dark scene shows fewer bits than its camera has, so depths above 8 count as one camera's.
  bool suits(Levels image) const;

  // For an image with these levels.
  GreyNoise table(Levels image) const;
  bool is_extrapolated(double grey, Levels image) const;
};

// The levels of a camera known to have at least this depth.
Levels deepened(Levels levels, int bits);

}  // namespace sigmaray
