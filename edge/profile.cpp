#include "edge/profile.h"

#include <algorithm>

namespace sigmaray {

Profile::Profile(const ImageView& image, const Ray& ray, double from_px, double to_px, int band_px)
    : ray_(ray),
      x_major_(std::abs(ray.direction.x) >= std::abs(ray.direction.y) - kOnPixel),
      half_band_(band_px / 2) {
  const auto major_first = [&](Vec2 v) { return x_major_ ? v : Vec2{v.y, v.x}; };
  const Vec2 origin = major_first(ray.origin_px);
  const Vec2 direction = major_first(ray.direction);
  major_step_ = direction.x > 0 ? 1 : -1;
  step_px_ = 1 / std::abs(direction.x);
  slope_ = direction.y / direction.x;
  minor_at_zero_ = origin.y - slope_ * origin.x;
  slide_per_row_ = -slope_ / (1 + square(slope_));

  const double start = origin.x + from_px * direction.x;
  const double end = origin.x + to_px * direction.x;
  const double last = (x_major_ ? image.width : image.height) - 1;
  const double low = std::max(0.0, std::floor(std::min(start, end) + kOnPixel));
  const double high = std::min(last, std::ceil(std::max(start, end) - kOnPixel));
  if (low > high) return;

  const int count = static_cast<int>(high - low) + 1;
  grey_.reserve(count);
  gain_.reserve(count);
  live_gain_.reserve(count);
  first_major_ = static_cast<int>(major_step_ > 0 ? low : high);
  for (int i = 0; i < count; ++i) {
    if (append(image)) continue;
    if (!grey_.empty()) break;
    first_major_ += major_step_;
  }
  first_px_ = (first_major_ - origin.x) / direction.x;
}

bool Profile::append(const ImageView& image) {
  bool inside = true;
  double sum = 0;
  double gain = 0;
  double live_gain = 0;
  for_each_pixel(size(), [&](int x, int y, double weight) {
    inside = inside && x >= 0 && y >= 0 && x < image.width && y < image.height;
    if (!inside) return;
    const int value = image.at(x, y);
    sum += weight * value;
    gain += square(weight);
    if (value > 0 && value < image.levels.white) live_gain += square(weight);
  });
  if (!inside) return false;
  grey_.push_back(sum * image.levels.grey_per_value());
  gain_.push_back(gain);
  live_gain_.push_back(live_gain);
  return true;
}

Profile Profile::with_noise(const GreyNoise& noise, std::span<const double> normals) const {
  Profile other = *this;
  for (int i = 0; i < size(); ++i)
    other.grey_[i] += normals[i] * std::sqrt(variance(i, grey_[i], noise));
  return other;
}

double Profile::lateral_variance_px2(int sample) const {
  double sum = 0;
  for_each_pixel(sample, [&](int x, int y, double weight) {
    const Vec2 pixel{static_cast<double>(x), static_cast<double>(y)};
    sum += weight * square(cross(ray_.direction, pixel - ray_.origin_px));
  });
  return sum;
}

}  // namespace sigmaray
