#include "edge/transitions.h"

#include <algorithm>

namespace sigmaray {
namespace {

constexpr double kMinHeight = 2;  // rounding alone makes steps of 1
// Two smoothed samples differ by 0.87 sd of noise, so these are 4.6 and 3.5 times that.
constexpr double kMinHeightInSd = 4;
constexpr double kReversalInSd = 3;
constexpr double kSlopeDipInSd = 2;         // five times the noise of the smoothed slope
constexpr double kSmoothingVariance = 0.7;  // of the 1-2-1 filter and the interpolation

// A stretch of the smoothed profile that rises, once multiplied by `sign`.
struct Rise {
  const std::vector<double>* smooth = nullptr;
  int first = 0;
  int last = 0;
  double sign = 1;

  double at(int i) const { return sign * (*smooth)[std::clamp(i, first, last)]; }
  double slope(int i) const { return (at(i + 1) - at(i - 1)) / 2; }

  double level(double position) const {
    const int below = static_cast<int>(std::floor(position));
    return std::lerp(at(below), at(below + 1), position - below);
  }

  // Where `target` is passed, looking outward from sample `i`.
  double crossing(double target, int i) const {
    i = std::min(i, last - 1);
    while (i > first && at(i) > target) --i;
    while (i < last - 1 && at(i + 1) < target) ++i;
    const double rise = at(i + 1) - at(i);
    return i + (rise > 0 ? std::clamp((target - at(i)) / rise, 0.0, 1.0) : 0.5);
  }
};

std::vector<double> smoothed(const std::vector<double>& grey) {
  std::vector<double> smooth(grey.size());
  for (std::size_t i = 0; i < grey.size(); ++i) {
    const double before = grey[i == 0 ? 0 : i - 1];
    smooth[i] = (before + 2 * grey[i] + grey[std::min(i + 1, grey.size() - 1)]) / 4;
  }
  return smooth;
}

class Finder {
 public:
  Finder(const Profile& profile, const GreyNoise& noise)
      : profile_(&profile), noise_(&noise), smooth_(smoothed(profile.grey())) {
    for (int i = 0; i < profile.size(); ++i) gain_ += profile.noise_gain(i) / profile.size();
  }

  // Cuts the profile at every turning point that noise cannot explain.
  std::vector<Transition> run() {
    const int size = profile_->size();
    for (const double sign : {1.0, -1.0}) {
      int low = 0;
      int high = 0;
      for (int i = 1; i < size; ++i) {
        const double value = sign * smooth_[i];
        if (value > sign * smooth_[high]) high = i;
        const double drop = sign * smooth_[high] - value;
        if (value <= sign * smooth_[low] ||
            (drop > 1 && drop > kReversalInSd * sd(smooth_[high]))) {
          split({&smooth_, low, high, sign});
          low = high = i;
        }
      }
      split({&smooth_, low, high, sign});
    }
    std::ranges::sort(found_, {}, &Transition::offset_px);
    return std::move(found_);
  }

 private:
  double sd(double grey) const { return std::sqrt(gain_ * noise_->variance(grey)); }

  // Cuts a rise again where its slope dips between two steep parts.
  void split(const Rise& rise) {
    if (rise.at(rise.last) - rise.at(rise.first) < kMinHeight) return;
    const double min_dip = kSlopeDipInSd * sd(std::max(smooth_[rise.first], smooth_[rise.last]));
    Rise part = rise;
    int peak = rise.first;
    int valley = rise.first;
    for (int i = rise.first + 1; i <= rise.last; ++i) {
      const double lower_peak = std::min(rise.slope(peak), rise.slope(i));
      if (lower_peak - rise.slope(valley) > std::max(min_dip, lower_peak / 2)) {
        part.last = valley;
        describe(part, peak);
        part.first = valley;
        peak = valley = i;
      } else if (rise.slope(i) > rise.slope(peak)) {
        peak = valley = i;
      } else if (rise.slope(i) < rise.slope(valley)) {
        valley = i;
      }
    }
    part.last = rise.last;
    describe(part, peak);
  }

  // Narrows in on the steep part, so that a sloping flank does not pull the edge aside.
  void describe(const Rise& rise, int steepest) {
    double height = rise.at(rise.last) - rise.at(rise.first);
    if (height < kMinHeight || rise.slope(steepest) <= 0) return;
    double position = steepest;
    // A Gaussian step's steepest slope is its height over √(2π) times its width.
    double width = height / (2.5 * rise.slope(steepest));
    double low = 0;
    for (int pass = 0; pass < 2; ++pass) {
      low = rise.level(position - 2.5 * width - 0.5);
      height = rise.level(position + 2.5 * width + 0.5) - low;
      const auto crossing = [&](double share) {
        return rise.crossing(low + share * height, steepest);
      };
      position = crossing(0.5);
      width = (crossing(0.8) - crossing(0.2)) / 1.683;  // the same span of a Gaussian step
    }
    const double noise_sd = sd(rise.sign * (low + height / 2));
    if (height < std::max(kMinHeight, kMinHeightInSd * noise_sd)) return;
    const double blur = std::sqrt(std::max(0.1, square(width) - kSmoothingVariance));
    found_.push_back(
        {profile_->offset_px(position), rise.sign * height, blur * profile_->step_px(), noise_sd});
  }

  const Profile* profile_;
  const GreyNoise* noise_;
  std::vector<double> smooth_;
  double gain_ = 0;
  std::vector<Transition> found_;
};

}  // namespace

std::vector<Transition> find_transitions(const Profile& profile, const GreyNoise& noise) {
  if (profile.size() < 3) return {};
  return Finder(profile, noise).run();
}

}  // namespace sigmaray
