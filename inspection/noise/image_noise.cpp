#include "inspection/noise/image_noise.h"

#include <map>

#include "inspection/sensor/linear_light.h"

namespace sigmaray {
namespace {

// What a known noise came from, and how to renew it.
const std::map<NoiseSource, std::pair<const char*, const char*>> kNoiseOrigins{
    {NoiseSource::kNoiseFrames, {"the noise frames", "take new ones"}},
    {NoiseSource::kCalibration, {"the calibration's frames", "run `calibrate noise` again"}},
    {NoiseSource::kModel, {"the model's sessions", "record and train again"}}};

// Drops the knots whose noise clipping has cut, or a flat field has replaced by its pattern.
void drop_clipped(CameraNoise& noise, const ImageView& image) {
  constexpr double kClearInSd = 2;
  std::vector<NoiseKnot>& knots = noise.curve.knots;
  const double scale = 1.0 * noise.levels.quantum / image.levels.quantum;
  const ClipLevels none;
  std::erase_if(knots, [&](const NoiseKnot& knot) {
    const double clear =
        std::max(kClearInSd * std::sqrt(knot.variance), 1.0 * noise.levels.quantum);
    return (image.clip.floor != none.floor && knot.value < image.clip.floor * scale + clear) ||
           (image.clip.ceiling != none.ceiling && knot.value > image.clip.ceiling * scale - clear);
  });
  // As for an image that is clipped at 0 and white: a noisy camera is assumed.
  if (knots.empty()) knots = {{0, square(0.5 * scale / image.levels.grey_per_value())}};
}

CameraNoise own_noise(const ImageView& image, std::span<const Contour> contours) {
  ImageView up_to_ceiling = image;
  up_to_ceiling.levels.white = std::min(image.levels.white, image.clip.ceiling);
  CameraNoise own = CameraNoise::from_image(up_to_ceiling, contours);
  own.levels = image.levels;
  drop_clipped(own, image);
  return own;
}

}  // namespace

bool ImageNoise::is_extrapolated(double grey) const {
  return camera.is_extrapolated(
      transfer.linear() ? grey : kWhite * transfer.stored(std::max(0.0, grey) / kWhite), levels);
}

ImageNoise choose_noise(ImageView image, std::optional<int> bits, std::optional<CameraNoise> known,
                        Transfer transfer) {
  if (bits) image.levels = deepened(image.levels, *bits);
  if (bits && known) known->levels = deepened(known->levels, *bits);
  Diagnostics diagnostics;
  if (known && !known->suits(image.levels)) {
    diagnostics.add("noise-depth-differs",
                    "the known noise is of a {}-bit camera and this image shows {} bits, so its "
                    "own noise is used; if it is the same camera, set [image] bits in the plan",
                    known->levels.bits(), image.levels.bits());
    known.reset();
  }
  if (known) image.levels = deepened(image.levels, known->levels.bits());
  const CameraNoise noise = known ? *known : CameraNoise::from_image(image);
  return {noise, image.levels, table_in_light(noise, image.levels, transfer), diagnostics,
          transfer};
}

ImageNoise refine_noise(ImageNoise noise, const ImageView& image,
                        std::span<const Contour> contours) {
  if (image.clip != ClipLevels{}) {
    drop_clipped(noise.camera, image);
    noise.table = table_in_light(noise.camera, image.levels, noise.transfer);
  }
  const CameraNoise& known = noise.camera;
  const bool rough = known.source == NoiseSource::kSingleImage;
  double rise = rough ? 0 : known.rise_in(image, contours).value_or(0);
  if (!rough && rise == 0 && !known.texture) return noise;
  CameraNoise own = own_noise(image, contours);
  if (!rough && rise == 0) {
    // A model's noise holds where the image reads higher by no more than the sessions' texture.
    constexpr double kLeeway = 1.25;
    const double ratio =
        filled_in(own, image.levels, noise.transfer)
            .ratio_to(filled_in(known, image.levels, noise.transfer), image, contours)
            .value_or(1);
    if (ratio >= 1 && ratio <= kLeeway * *known.texture) return noise;
    if (ratio > 1) rise = ratio / *known.texture;
  }
  if (rise > 0) {
    noise.diagnostics.add("noise-exceeded",
                          "this image is {:.1f} times as noisy as {}, so its own, larger noise is "
                          "used; if the gain was changed, {}",
                          rise, kNoiseOrigins.at(known.source).first,
                          kNoiseOrigins.at(known.source).second);
    own.raise_to(known);
  }
  noise.table = table_in_light(own, image.levels, noise.transfer);
  noise.camera = std::move(own);
  return noise;
}

}  // namespace sigmaray
