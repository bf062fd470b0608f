#include "calib/grid_mapping.h"

#include <cmath>

namespace sigmaray {

GridMapping::GridMapping(const GridTerms& terms, int image_width, int image_height)
    : terms_(terms),
      image_width_(image_width),
      image_height_(image_height),
      centre_px_{(image_width - 1) / 2.0, (image_height - 1) / 2.0},
      reach_px_(std::hypot(image_width, image_height) / 2),
      lens_centre_{terms[kLensCentreXTerm], terms[kLensCentreYTerm]},
      central_factor_(radial_factor(dot(lens_centre_, lens_centre_))),
      axis_scales_{std::exp(terms[kScaleTerm] - terms[kAspectTerm] / 2),
                   std::exp(terms[kScaleTerm] + terms[kAspectTerm] / 2)} {
  const double offset_squared = dot(lens_centre_, lens_centre_);
  double slope = 0;
  for (std::size_t order = kRadialTermCount; order > 0; --order) {
    slope = slope * offset_squared +
            2 * static_cast<double>(order) * terms[kFirstRadialTerm + order - 1];
  }
  central_stretch_ = slope / (central_factor_ + slope * offset_squared);
}

double GridMapping::radial_factor(double radius_squared) const {
  double sum = 0;
  for (std::size_t term = kGridTermCount; term-- > kFirstRadialTerm;) {
    sum = (sum + terms_[term]) * radius_squared;
  }
  return 1 + sum;
}

Vec2 GridMapping::operator()(Vec2 point_px) const {
  const Vec2 seen = (point_px - centre_px_) / reach_px_;
  const Vec2 from_lens = seen - lens_centre_;
  Vec2 ideal =
      radial_factor(dot(from_lens, from_lens)) * from_lens + central_factor_ * lens_centre_;
  // Undo the radial terms' slope at the image's centre, which belongs to scale, aspect and shear.
  ideal = (ideal - central_stretch_ * dot(lens_centre_, ideal) * lens_centre_) / central_factor_;

  const Vec2 tangential{terms_[kTangentialXTerm], terms_[kTangentialYTerm]};
  ideal += dot(seen, seen) * tangential + 2 * dot(seen, tangential) * seen;

  const Vec2 flat = ideal / (1 + dot({terms_[kTiltXTerm], terms_[kTiltYTerm]}, ideal));
  return centre_px_ + reach_px_ * Vec2{axis_scales_.x * (flat.x + terms_[kShearTerm] * flat.y),
                                       axis_scales_.y * flat.y};
}

GridMapping GridMapping::moved(const GridTerms& direction, double step) const {
  GridTerms terms = terms_;
  for (std::size_t i = 0; i < kGridTermCount; ++i) terms[i] += step * direction[i];
  return {terms, image_width_, image_height_};
}

}  // namespace sigmaray
