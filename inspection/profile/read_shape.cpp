#include "inspection/profile/read_shape.h"

#include <algorithm>
#include <cmath>

#include "inspection/profile/smooth_profile.h"

namespace sigmaray {
namespace {

constexpr double kPlateauFrom = 3.5;  // widths
constexpr double kPlateauTo = 5;
constexpr double kScanStep = 0.125;

// A smooth profile on its own scales: from 0 to 1, and in its own widths from its own middle.
class StepCurve {
 public:
  StepCurve(const SmoothProfile& smooth, double room)
      : smooth_(&smooth), room_(std::min(room, SmoothProfile::kReach)) {}

  // Levels, middle and width each depend a little on the others.
  bool settle() {
    for (int round = 0; round < 3; ++round) {
      const double from = plateau_to() * kPlateauFrom / kPlateauTo;
      const double dark = raw_mean(-plateau_to(), -from);
      contrast_ = raw_mean(from, plateau_to()) - dark;
      dark_ = dark;
      if (!(contrast_ > 0.25)) return false;
      const double low = crossing(gaussian_step(-1), -1);
      const double high = crossing(gaussian_step(1), 1);
      // The mean over a band is less noisy than one crossing. A Gaussian step rises 0.38 across it.
      middle_ += width_ * std::clamp((0.5 - mean(-0.5, 0.5)) / 0.38, -0.5, 0.5);
      width_ *= (high - low) / 2;
      if (!(width_ > 0.1)) return false;
    }
    return true;
  }

  double middle() const { return middle_; }
  double width() const { return width_; }
  double plateau_to() const { return std::min(kPlateauTo, room_ / width_); }
  double at(double t) const { return (smooth_->at(middle_ + t * width_) - dark_) / contrast_; }
  double mean(double from, double to) const { return (raw_mean(from, to) - dark_) / contrast_; }
  // About t; beyond the room, that of the plateau.
  double band(double t) const {
    const double outer = std::min(std::abs(t) + 0.5, plateau_to());
    return t > 0 ? mean(outer - 1, outer) : mean(-outer, 1 - outer);
  }

  // Of the second even band, less the plateaus.
  double noise() const {
    const auto raw = [&](double from, double to, double weight) {
      return SmoothProfile::Band{middle_ + from * width_, middle_ + to * width_, weight};
    };
    const double to = plateau_to();
    const double from = to * kPlateauFrom / kPlateauTo;
    const double outer = std::min(2.0, to);
    return smooth_->u_of(std::array{raw(outer - 1, outer, 1), raw(-outer, 1 - outer, 1),
                                    raw(from, to, -0.65), raw(-to, -from, -0.65),
                                    raw(-0.5, 0.5, -0.7)}) /
           contrast_;
  }

 private:
  double raw_mean(double from, double to) const {
    return smooth_->mean(middle_ + from * width_, middle_ + to * width_);
  }

  // The first from the middle toward that side.
  double crossing(double level, double side) const {
    double t = 0;
    double before = at(0);
    if (side * (before - level) >= 0) return 0;
    for (; std::abs(t) < plateau_to(); t += side * kScanStep) {
      const double after = at(t + side * kScanStep);
      if (side * (after - level) >= 0)
        return t + side * kScanStep * (level - before) / (after - before);
      before = after;
    }
    return t;
  }

  const SmoothProfile* smooth_;
  double room_;
  double middle_ = 0;
  double width_ = 1;
  double dark_ = 0;
  double contrast_ = 1;
};

void read_symmetry(const StepCurve& curve, EdgeShape& shape) {
  // The means of 2Φ(t) − 1 over the bands about 2 and 3.
  constexpr std::array kGaussianOdd{0.9454, 0.9961};
  for (std::size_t i = 0; i < shape.even.size(); ++i) {
    const double t = static_cast<double>(i) + 1;
    const double bright = curve.band(t);
    const double dark = curve.band(-t);
    shape.even.at(i) = bright + dark - 1;
    if (i > 0 && t + 0.5 <= curve.plateau_to())
      shape.odd.at(i - 1) = bright - dark - kGaussianOdd.at(i - 1);
  }
  // Levels that are read before the plateau miss diffraction's tails, by 0.01 a width.
  const double cut_short = 0.01 * (kPlateauTo - curve.plateau_to());
  // Below a width of 0.55 px, the points' pull toward places between the pixels bends the profile.
  // On symmetric edges of 0.3 to 0.45 px, that gave up to 0.03, or 0.08 along a row.
  const double too_sharp = std::max(0.0, 0.55 - shape.width_px) * (0.05 + 12 * curve.noise());
  shape.noise = std::hypot(curve.noise(), cut_short, too_sharp);
}

// Diffraction's tails lie lower inside a circle than outside it. Derived by `sigmaray_derive`.
void take_out_curvature(double curvature, EdgeShape& shape) {
  constexpr std::array kPerTail{1.39, 2.52, 1.53};
  for (std::size_t i = 0; i < shape.even.size(); ++i)
    shape.even.at(i) -= kPerTail.at(i) * curvature * shape.width_px * std::min(0.0, shape.odd[1]);
}

// Where the slope has a valley between two peaks, at a grey between the plateaus. Ringing and
// sharpening make valleys too, but at or beyond the plateaus.
std::optional<std::pair<double, double>> two_steps(const StepCurve& curve, double noise) {
  constexpr double kMinStep = 0.06;  // of the lesser step
  constexpr double kMinDip = 0.015;  // of the slope, which reaches 0.4 in a Gaussian step
  std::vector<double> levels;
  const int half = static_cast<int>(curve.plateau_to() / kScanStep);
  for (int i = -half; i <= half; ++i) levels.push_back(curve.at(i * kScanStep));
  std::vector<double> slopes;
  for (std::size_t i = 1; i < levels.size(); ++i)
    slopes.push_back((levels[i] - levels[i - 1]) / kScanStep);
  const auto t_of = [&](auto slope) {
    return (static_cast<double>(slope - slopes.begin()) - half + 0.5) * kScanStep;
  };
  std::optional<std::pair<double, double>> steps;
  double deepest = kMinDip + 8 * noise;
  for (auto valley = slopes.begin() + (slopes.empty() ? 0 : 1); valley < slopes.end(); ++valley) {
    const double level = levels[valley - slopes.begin()];
    if (std::min(level, 1 - level) < kMinStep + 3 * noise) continue;
    const auto before = std::max_element(slopes.begin(), valley);
    const auto after = std::max_element(valley, slopes.end());
    if (const double dip = std::min(*before, *after) - *valley; dip > deepest) {
      deepest = dip;
      steps = {t_of(before), t_of(after)};
    }
  }
  return steps;
}

// The bright plateau's slope less the dark one's, in which diffraction's tails cancel; as far as it
// stands out from the noise.
double plateau_slope(const ContourProfile& profile, const EdgeShape& shape) {
  const double to_px = profile.reach_px - std::abs(shape.middle_px);
  const double from_px =
      std::max(kPlateauFrom * shape.width_px, shape.second_step_px + 2 * shape.width_px);
  if (to_px - from_px < 2 * shape.width_px) return 0;
  double slope = 0;
  double variance = 0;
  for (const double side : {-1.0, 1.0}) {
    Matrix<2> sums{};
    Vector<2> right{};
    for (const ProfileBin& bin : profile.bins) {
      const double far_px = side * (bin.distance_px - shape.middle_px);
      if (far_px < from_px || far_px > to_px) continue;
      const Vector<2> row{1, far_px};
      sums += bin.pixels * row * row.transpose();
      right += bin.pixels * bin.share * row;
    }
    const double determinant = sums(0, 0) * sums(1, 1) - square(sums(0, 1));
    if (!(determinant > 1e-6)) return 0;
    slope += (sums(0, 0) * right[1] - sums(0, 1) * right[0]) / determinant;
    variance += square(profile.pixel_sd) * sums(0, 0) / determinant;
  }
  return std::copysign(std::sqrt(std::max(0.0, square(slope) - 4 * variance)), slope);
}

}  // namespace

std::optional<EdgeShape> read_shape(const ContourProfile& profile) {
  constexpr int kMaxPasses = 4;
  constexpr double kSettledWidth = 0.1;  // the spline bridges the rest
  if (profile.bins.empty()) return std::nullopt;
  EdgeShape shape{.width_px = profile.blur_px,
                  .dark_share = profile.dark_grey / profile.bright_grey,
                  .noise_rise = profile.noise_rise};
  for (int pass = 1;; ++pass) {
    const SmoothProfile smooth(profile, shape.middle_px, shape.width_px);
    if (!smooth.ok()) return std::nullopt;
    StepCurve curve(smooth, (profile.reach_px - std::abs(shape.middle_px)) / shape.width_px);
    if (!curve.settle()) return std::nullopt;
    shape.middle_px += curve.middle() * shape.width_px;
    shape.width_px *= curve.width();
    if (std::abs(curve.width() - 1) > kSettledWidth && pass < kMaxPasses) continue;
    read_symmetry(curve, shape);
    take_out_curvature(profile.curvature, shape);
    constexpr double kMinStepGapPx = 2;  // pixels cannot show steps that are closer
    if (const auto steps = two_steps(curve, shape.noise);
        steps && (steps->second - steps->first) * shape.width_px >= kMinStepGapPx) {
      shape.second_step_px = std::max(std::abs(shape.middle_px + steps->first * shape.width_px),
                                      std::abs(shape.middle_px + steps->second * shape.width_px));
    }
    shape.slope = plateau_slope(profile, shape);
    return shape;
  }
}

}  // namespace sigmaray
