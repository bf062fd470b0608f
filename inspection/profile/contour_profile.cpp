#include "inspection/profile/contour_profile.h"

#include <algorithm>
#include <cmath>

#include "core/statistics.h"
#include "inspection/contour/element_points.h"

namespace sigmaray {
namespace {

constexpr double kReachInBlurs = 9;
constexpr double kBinsPerBlur = 6;
constexpr double kClearBlurs = 3;  // an edge's flank ends here
constexpr std::size_t kMaxStrips = 64;
constexpr double kMaxLengthPx = 400;  // of contour: more pixels would only cost time

struct BinSums {
  double n = 0;
  double d = 0;
  double g = 0;
  double dd = 0;
  double dg = 0;
  double gg = 0;

  void add(double distance, double share) {
    n += 1;
    d += distance;
    g += share;
    dd += distance * distance;
    dg += distance * share;
    gg += share * share;
  }
  // About a straight line through the bin.
  double squares() const {
    const double spread = dd - d * d / n;
    return gg - g * g / n - (spread > 1e-9 ? square(dg - d * g / n) / spread : 0);
  }
};

class ProfileSampler {
 public:
  ProfileSampler(const ImageView& image, const ElementPoints& element, double gap_px)
      : image_(&image),
        element_(&element),
        blur_px_(std::sqrt(square(element.blur_px) + 1.0 / 12)),
        reach_px_(std::min(kReachInBlurs * blur_px_ + 2,
                           std::max(gap_px / 2, gap_px - kClearBlurs * blur_px_))) {
    if (circle()) reach_px_ = std::min(reach_px_, 0.9 * element.fit_px.radius);
    sums_.resize(bin_of(reach_px_) + 1);
  }

  // Each strip has its own levels, so that uneven light does not smear the profile.
  void add_strip(std::size_t ray, int half_width) {
    gather(ray, half_width);
    const double from_px = std::min(kClearBlurs * blur_px_, 0.6 * reach_px_);
    std::array<BinSums, 2> sides;
    for (const auto& [distance_px, value] : strip_) {
      if (std::abs(distance_px) >= from_px && std::abs(distance_px) <= from_px + blur_px_ + 1.5)
        sides[distance_px > 0 ? 1 : 0].add(distance_px, value);
    }
    const double dark = sides[0].g / sides[0].n;
    const double contrast = sides[1].g / sides[1].n - dark;
    if (!(contrast * image_->levels.grey_per_value() > kMinContrast / 2)) return;
    for (const auto& [distance_px, value] : strip_)
      sums_[bin_of(distance_px)].add(distance_px, (value - dark) / contrast);
    levels_.add(dark, dark + contrast);
  }

  ContourProfile profile() const {
    if (levels_.n == 0) return {};
    const double to_grey = image_->levels.grey_per_value() / levels_.n;
    ContourProfile profile{.blur_px = blur_px_,
                           .reach_px = reach_px_,
                           .dark_grey = to_grey * levels_.d,
                           .bright_grey = to_grey * levels_.g};
    if (circle()) {
      const double side = element_->polarity == Polarity::kLightToDark ? 1 : -1;
      profile.curvature = side / element_->fit_px.radius;
    }
    double squares = 0;
    double freedom = 0;
    for (const BinSums& bin : sums_) {
      if (bin.n == 0) continue;
      profile.bins.push_back({bin.d / bin.n, bin.g / bin.n, static_cast<int>(bin.n)});
      if (bin.n < 3) continue;
      squares += bin.squares();
      freedom += bin.n - 2;
    }
    // Without noise, rounding is the same in all pixels of a level and does not show as scatter.
    const double rounding =
        square(image_->levels.quantum * levels_.n / (levels_.g - levels_.d)) / 12;
    profile.pixel_sd = std::sqrt(std::max(rounding, freedom >= 8 ? squares / freedom : 4e-4));
    profile.noise_rise = noise_rise();
    return profile;
  }

 private:
  double noise_rise() const {
    constexpr double kMinFreedom = 200;  // which gives the ratio to 7 %
    std::array<double, 2> squares{};
    std::array<double, 2> freedom{};
    for (const BinSums& bin : sums_) {
      if (bin.n < 3 || std::abs(bin.d / bin.n) < kClearBlurs * blur_px_) continue;
      squares.at(bin.d > 0 ? 1 : 0) += bin.squares();
      freedom.at(bin.d > 0 ? 1 : 0) += bin.n - 2;
    }
    if (std::ranges::min(freedom) < kMinFreedom || std::ranges::min(squares) < 1e-9) return 1;
    return std::sqrt(squares[1] / freedom[1] / (squares[0] / freedom[0]));
  }

  bool circle() const { return element_->fit_px.kind == ShapeKind::kCircle; }
  std::size_t bin_of(double distance_px) const {
    return static_cast<std::size_t>((distance_px + reach_px_) * kBinsPerBlur / blur_px_);
  }

  void gather(std::size_t ray, int half_width) {
    const Shape& fit = element_->fit_px;
    const RayEdge& edge = element_->edges[ray];
    const Vec2 point = element_->rays[ray].at(edge.offset_px - edge.curvature_px);
    Vec2 normal = element_->to_bright(ray);
    double side = 1;
    if (fit.kind != ShapeKind::kPoint) {
      side = std::copysign(1.0, dot(fit.normal_at(point), normal));
      normal = side * fit.normal_at(point);
    }
    const double radius_px = norm(point - fit.centre);
    const bool x_major = std::abs(normal.x) >= std::abs(normal.y);
    const auto turned = [&](Vec2 v) { return x_major ? v : Vec2{v.y, v.x}; };
    const Vec2 origin = turned(point);
    const double slope = turned(normal).y / turned(normal).x;
    const int steps = static_cast<int>(reach_px_ * std::abs(turned(normal).x)) + half_width + 1;
    strip_.clear();
    for (int step = -steps; step <= steps; ++step) {
      const double major = std::round(origin.x) + step;
      const double minor = std::round(origin.y + slope * (major - origin.x));
      for (int across = -half_width; across <= half_width; ++across) {
        const Vec2 pixel = turned({major, minor + across});
        const double distance_px =
            circle() ? side * (norm(pixel - fit.centre) - radius_px) : dot(pixel - point, normal);
        if (std::abs(distance_px) > reach_px_ || std::min(pixel.x, pixel.y) < 0 ||
            pixel.x >= image_->width || pixel.y >= image_->height)
          continue;
        strip_.emplace_back(distance_px,
                            image_->at(static_cast<int>(pixel.x), static_cast<int>(pixel.y)));
      }
    }
  }

  const ImageView* image_;
  const ElementPoints* element_;
  double blur_px_;
  double reach_px_;
  std::vector<BinSums> sums_;
  BinSums levels_;  // of each strip's dark and bright value
  std::vector<std::pair<double, double>> strip_;
};

// Strips share no pixels, and stay near their points.
int strip_half_width(const ElementPoints& element, std::span<const std::size_t> rays,
                     std::size_t stride) {
  constexpr double kMaxHalfWidthPx = 6;
  std::vector<double> spacings_px;
  for (std::size_t i = stride; i < rays.size(); i += stride)
    spacings_px.push_back(
        norm(element.position_px(rays[i]) - element.position_px(rays[i - stride])));
  if (spacings_px.empty()) return 2;
  const double share_px = kMaxLengthPx / static_cast<double>(spacings_px.size() + 1);
  const double width_px = std::min(share_px, median(std::move(spacings_px)));
  return static_cast<int>(std::min(kMaxHalfWidthPx, width_px / 2));
}

// A contour beyond the rays' ends shows here first. Ringing stays within a fifth of the contrast.
void stop_short_of_neighbours(ContourProfile& profile) {
  const double clear_px = kClearBlurs * profile.blur_px;
  for (const ProfileBin& bin : profile.bins) {
    const double far_px = std::abs(bin.distance_px);
    const double off = std::abs(bin.share - (bin.distance_px > 0 ? 1 : 0));
    if (far_px > 1.5 * clear_px && off > 0.3 + 4 * profile.pixel_sd / std::sqrt(bin.pixels))
      profile.reach_px = std::min(profile.reach_px, std::max(clear_px, far_px - clear_px));
  }
  std::erase_if(profile.bins, [&](const ProfileBin& bin) {
    return std::abs(bin.distance_px) > profile.reach_px;
  });
}

}  // namespace

ContourProfile sample_profile(const ImageView& image, const ElementPoints& element) {
  if (!element.failure.empty()) return {};
  std::vector<std::size_t> rays;
  std::vector<double> gaps_px;
  for (std::size_t ray = 0; ray < element.fitted(); ++ray) {
    if (element.edges[ray].status != RayStatus::kOk) continue;
    rays.push_back(ray);
    gaps_px.push_back(std::min(element.edges[ray].gap_px, 1e6));
  }
  const double gap_px = median(std::move(gaps_px));
  std::erase_if(rays, [&](std::size_t ray) {
    return element.edges[ray].gap_px < 0.8 * std::min(gap_px, kReachInBlurs * element.blur_px);
  });
  ProfileSampler sampler(image, element, gap_px);
  const std::size_t stride = (rays.size() + kMaxStrips - 1) / kMaxStrips;
  const int half_width = strip_half_width(element, rays, stride);
  for (std::size_t i = 0; i < rays.size(); i += stride) {
    // A line's ends may lie near corners.
    const bool end = element.fit_px.kind == ShapeKind::kLine && (i == 0 || i + 1 == rays.size());
    sampler.add_strip(rays[i], end ? std::min(half_width, 1) : half_width);
  }
  ContourProfile profile = sampler.profile();
  stop_short_of_neighbours(profile);
  return profile;
}

}  // namespace sigmaray
