#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include "acquisition/opencv_image.h"
#include "core/error.h"
#include "report/html/page.h"

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#include <stb_image_write.h>

namespace sigmaray::html {
namespace {

constexpr int kLongestPictureSide = 1600;
constexpr int kJpegQuality = 85;

std::string jpeg_of(const cv::Mat& rgb) {
  std::string bytes;
  const auto append = [](void* out, void* data, int size) {
    static_cast<std::string*>(out)->append(static_cast<const char*>(data), size);
  };
  if (stbi_write_jpg_to_func(append, &bytes, rgb.cols, rgb.rows, 3, rgb.data, kJpegQuality) == 0) {
    throw DataError("cannot make a JPEG of {} x {} pixels", rgb.cols, rgb.rows);
  }
  return bytes;
}

std::string base64_of(std::string_view bytes) {
  namespace iterators = boost::archive::iterators;
  using Digits = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  std::string text(Digits(bytes.data()), Digits(bytes.data() + bytes.size()));
  return text.append((4 - text.size() % 4) % 4, '=');
}

}  // namespace

Html picture(const Raster& raster, std::string_view description) {
  const int factor = (std::max(raster.width, raster.height) - 1) / kLongestPictureSide + 1;
  const cv::Mat rgb = cv::Mat(raster.rgb).reshape(3, raster.height);
  const std::string uri = "data:image/jpeg;base64," + base64_of(jpeg_of(binned(rgb, factor)));
  return Html::element("img", {{"alt", description}, {"src", uri}}, {});
}

}  // namespace sigmaray::html
