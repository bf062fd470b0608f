#include "inspection/noise/image_noise.h"

namespace sigmaray {

ImageNoise choose_noise(ImageView image, std::optional<int> bits,
                        std::optional<CameraNoise> known) {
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
  return {noise, image.levels, noise.table(image.levels), diagnostics};
}

ImageNoise refine_noise(ImageNoise noise, const ImageView& image,
                        std::span<const Contour> contours) {
  const bool rough = noise.camera.source == NoiseSource::kSingleImage;
  if (!rough && !noise.camera.texture) return noise;
  CameraNoise own = CameraNoise::from_image(image, contours);
  if (rough || noise.camera.contradicted_by(own, image, contours)) {
    noise.table = own.table(image.levels);
    noise.camera = std::move(own);
  }
  return noise;
}

}  // namespace sigmaray
