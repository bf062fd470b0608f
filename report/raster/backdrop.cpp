#include "report/raster/backdrop.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "acquisition/opencv_image.h"
#include "core/error.h"

namespace sigmaray {
namespace {

constexpr int kWantedWidth = 1500;
constexpr int kWantedHeight = 1100;
constexpr int kLongestSide = 2600;
constexpr int kMaxEnlargement = 24;
constexpr double kDarkest = 24;
constexpr double kBrightest = 228;

int divide_up(int count, int divisor) { return (count - 1) / divisor + 1; }

struct Stretch {
  double low = 0;
  double span = 1;

  Colour operator()(double value) const {
    const double share = std::clamp((value - low) / span, 0.0, 1.0);
    const auto grey = static_cast<std::uint8_t>(kDarkest + share * (kBrightest - kDarkest));
    return {grey, grey, grey};
  }
};

// Ignores a few hot or dead pixels. The least span keeps an empty frame from showing as wild noise.
Stretch stretch_for(const ImageView& image) {
  std::vector<std::int64_t> up_to(std::size_t{1} << 16U);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) ++up_to[image.at(x, y)];
  }
  std::partial_sum(up_to.begin(), up_to.end(), up_to.begin());
  const auto value_of_rank = [&](std::int64_t rank) {
    return static_cast<double>(std::upper_bound(up_to.begin(), up_to.end(), rank) - up_to.begin());
  };
  const std::int64_t ignored = up_to.back() / 10000;
  const double low = value_of_rank(ignored);
  const double span = value_of_rank(up_to.back() - 1 - ignored) - low;
  const double white = std::max(image.levels.white, 1);
  const double widened = std::max(span, white / 8);
  return {low - (widened - span) * std::min(low / white, 1.0), widened};
}

}  // namespace

Viewport viewport_for(const ImageView& image) {
  if (image.data == nullptr || image.width <= 0 || image.height <= 0) {
    throw DataError("there is no image to draw on");
  }
  Viewport viewport;
  viewport.enlarge = std::clamp(std::min(kWantedWidth / image.width, kWantedHeight / image.height),
                                1, kMaxEnlargement);
  viewport.reduce = divide_up(std::max(image.width, image.height), kLongestSide);
  viewport.box.right = divide_up(image.width, viewport.reduce) * viewport.enlarge;
  viewport.box.bottom = divide_up(image.height, viewport.reduce) * viewport.enlarge;
  return viewport;
}

void draw_backdrop(Canvas& canvas, const ImageView& image, const Viewport& viewport) {
  const Stretch stretch = stretch_for(image);
  const auto& [box, enlarge, reduce] = viewport;
  const cv::Mat1w means = binned(as_mat(image), reduce);
  for (int y = 0; y < box.height(); ++y) {
    for (int x = 0; x < box.width(); ++x) {
      canvas.blend(box.left + x, box.top + y, stretch(means(y / enlarge, x / enlarge)));
    }
  }
}

}  // namespace sigmaray
