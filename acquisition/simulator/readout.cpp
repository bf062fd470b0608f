#include "acquisition/simulator/readout.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

namespace sigmaray {

Image read_out(std::vector<double> greys, int width, int height, const CameraModel& camera) {
  if (!camera.transfer.linear()) {
    for (double& grey : greys) {
      grey = kWhite * camera.transfer.stored(std::clamp(grey / kWhite, 0.0, 1.0));
    }
  }
  if (camera.sharpening > 0) {
    for (double& grey : greys) grey = std::clamp<double>(grey, 0, kWhite);
    cv::Mat sharp(height, width, CV_64F, greys.data());
    cv::Mat soft;
    cv::GaussianBlur(sharp, soft, {}, camera.sharpening_px);
    cv::addWeighted(sharp, 1 + camera.sharpening, soft, -camera.sharpening, 0, sharp);
  }
  Image image{width, height, {.white = (1 << camera.bits) - 1}};
  image.pixels.resize(greys.size());
  const double values_per_grey = static_cast<double>(image.levels.white) / kWhite;
  const double highest = std::round(camera.clip_grey * values_per_grey);
  for (std::size_t i = 0; i < greys.size(); ++i) {
    const double value = greys[i] * values_per_grey;
    image.pixels[i] = static_cast<std::uint16_t>(std::clamp(value + 0.5, 0.0, highest));
  }
  return image;
}

}  // namespace sigmaray
