// The grey values along a ray, and their variances. Samples step one pixel along the ray's major
// axis and interpolate only across the minor axis, so the samples of a single row share no pixel.
//
// Assumes: independent pixels, of which one at 0 or white is clipped. Footprint allows for
//   correlated noise, and for the rows of a band, which may share pixels.
// Valid: at any angle, with steps of 1 to √2 px. It ends at the image's border, and may be empty.
// Source: our own; test suite Profile.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "core/image.h"
#include "edge/grey_noise.h"
#include "edge/settings.h"

namespace sigmaray {

class Profile {
 public:
  Profile() = default;
  // Covers the offsets `from_px` to `to_px` as far as they lie in the image. `band_px` is odd.
  Profile(const ImageView& image, const Ray& ray, double from_px, double to_px, int band_px);

  int size() const { return static_cast<int>(grey_.size()); }
  const std::vector<double>& grey() const { return grey_; }  // on the 0..255 scale
  bool clipped(int sample) const { return live_gain_[sample] < gain_[sample]; }

  // The variance of a sample whose true level is `grey`; clipped pixels add next to none.
  double variance(int sample, double grey, const GreyNoise& noise) const {
    return live_gain_[sample] * noise.variance(grey) +
           (gain_[sample] - live_gain_[sample]) * noise.rounding;
  }
  // A sample's variance over a pixel's, were nothing clipped.
  double noise_gain(int sample) const { return gain_[sample]; }

  // As another frame might show it; `normals` holds a standard normal number for each sample.
  Profile with_noise(const GreyNoise& noise, std::span<const double> normals) const;

  double step_px() const { return step_px_; }
  double offset_px(double position) const { return first_px_ + position * step_px_; }
  double position(double offset_px) const { return (offset_px - first_px_) / step_px_; }

  // The mean squared distance from the ray of the pixels that make up a sample.
  double lateral_variance_px2(int sample) const;

  // Calls visit(x, y, weight) for each pixel of a sample.
  template <typename Visit>
  void for_each_pixel(int sample, Visit visit) const {
    const double share = 1.0 / (2 * half_band_ + 1);
    for (int row = -half_band_; row <= half_band_; ++row) {
      // Side rows slide along the major axis to stay abreast of the ray.
      const int slide = row == 0 ? 0 : static_cast<int>(std::lround(row * slide_per_row_));
      const int major = first_major_ + sample * major_step_ + slide;
      const double minor = minor_at_zero_ + slope_ * major + row;
      const double below = std::floor(minor + kOnPixel);
      const double weight = minor - below < kOnPixel ? 0 : minor - below;
      const auto pixel = [&](int across, double part) {
        x_major_ ? visit(major, across, share * part) : visit(across, major, share * part);
      };
      pixel(static_cast<int>(below), 1 - weight);
      if (weight > 0) pixel(static_cast<int>(below) + 1, weight);
    }
  }

 private:
  static constexpr double kOnPixel = 1e-9;

  bool append(const ImageView& image);

  Ray ray_;
  bool x_major_ = true;
  int half_band_ = 0;
  int first_major_ = 0;
  int major_step_ = 1;
  double slope_ = 0;
  double minor_at_zero_ = 0;
  double slide_per_row_ = 0;
  double first_px_ = 0;
  double step_px_ = 1;
  std::vector<double> grey_;
  std::vector<double> gain_;
  std::vector<double> live_gain_;
};

}  // namespace sigmaray
