#include "acquisition/opencv_image.h"

#include <mutex>
#include <opencv2/imgproc.hpp>

namespace sigmaray {

cv::Mat as_mat(const ImageView& image) {
  // Our own pool has the cores, and `--threads` rules it.
  static std::once_flag once;
  std::call_once(once, cv::setNumThreads, 0);
  return {image.height, image.width, image.bytes_per_pixel == 1 ? CV_8U : CV_16U,
          const_cast<std::byte*>(image.data), static_cast<std::size_t>(image.stride_bytes)};
}

cv::Mat binned(const cv::Mat& image, int factor) {
  if (factor == 1) return image;
  const auto missing = [&](int count) { return (factor - count % factor) % factor; };
  cv::Mat whole;
  cv::copyMakeBorder(image, whole, 0, missing(image.rows), 0, missing(image.cols),
                     cv::BORDER_REPLICATE);
  cv::Mat means;
  cv::resize(whole, means, whole.size() / factor, 0, 0, cv::INTER_AREA);
  return means;
}

}  // namespace sigmaray
