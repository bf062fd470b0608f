#include "edge/dynamic_threshold.h"

#include <algorithm>
#include <cmath>

#include "edge/fade.h"

namespace sigmaray {
namespace {

// A convention: at a feedback of 4, three quarters of a reading's movement are the window's own.
constexpr double kMaxFeedback = 4;
constexpr double kFullFeedback = 2;  // here it is half
constexpr double kSettled = 1e-5;
constexpr int kMaxPasses = 60;  // each leaves 3/4 of the way at most, and 0.75⁶⁰ is 3e-8

double crossing_near(std::span<const double> grey, double threshold, double guess) {
  const int below = static_cast<int>(std::floor(guess));
  for (const int i : {below, below - 1, below + 1}) {
    if (i >= 0 && i + 1 < std::ssize(grey) && grey[i] < threshold && grey[i + 1] >= threshold) {
      return i + (threshold - grey[i]) / (grey[i + 1] - grey[i]);
    }
  }
  return guess;
}

// If moving the window by 1 moves the reading by g, a window that follows the edge turns a shift d
// into d·(1 + g + g² + …) = d / (1 − g).
double feedback_at(std::span<const double> grey, double centre, double half_width) {
  constexpr double kNudge = 0.1;
  double moved = 0;
  for (const double side : {-1.0, 1.0}) {
    const ThresholdWindow window(centre + side * kNudge, half_width);
    if (!window.fits(grey)) return 1;
    moved += side * read_window(window, grey.subspan(window.first, window.size)).position;
  }
  return 1 / std::max(1 - moved / (2 * kNudge), 1e-3);
}

// Toward the largest feedback, the longest way from the guess, and the profile's last sample.
double weight_of(const ThresholdEdge& edge, double guess, double half_width, double last) {
  const double position = edge.reading.position;
  return fade(1 / edge.feedback, 1 / kFullFeedback, 1 / kMaxFeedback) *
         fade(std::abs(position - guess), half_width / 4, half_width / 2) *
         fade(std::min(position, last - position) - half_width, 1, 0);
}

}  // namespace

// At 3 blurs a step is within 0.14 % of its plateau; 1.5 px allow for the pixel and the window's
// interpolated end. The least of 4 px is a convention.
double threshold_half_width_px(double blur_px) { return std::max(4.0, 3 * blur_px + 1.5); }

ThresholdWindow::ThresholdWindow(double centre, double half_width)
    : first(static_cast<int>(std::floor(centre - half_width))),
      size(static_cast<int>(std::ceil(centre + half_width)) - first + 1),
      first_share(first + 1 - (centre - half_width)),
      last_share(centre + half_width - (first + size - 2)),
      area_from(centre - half_width + 0.5),
      area_to(centre + half_width - 0.5) {}

double ThresholdWindow::area_weight(int i) const {
  return std::max(0.0, std::min(first + i + 0.5, area_to) - std::max(first + i - 0.5, area_from));
}

WindowReading read_window(const ThresholdWindow& window, std::span<const double> samples) {
  const int last = window.size - 1;
  const double left = samples[1] + window.first_share * (samples[0] - samples[1]);
  const double right = samples[last - 1] + window.last_share * (samples[last] - samples[last - 1]);
  double min = std::min(left, right);
  double max = std::max(left, right);
  for (int i = 1; i < last; ++i) {
    min = std::min(min, samples[i]);
    max = std::max(max, samples[i]);
  }
  return {position_between(window, samples, min, max), min, max};
}

double position_between(const ThresholdWindow& window, std::span<const double> samples, double min,
                        double max) {
  const double low = min + kClampShare * (max - min) - kClampMargin;
  const double high = max - kClampShare * (max - min) + kClampMargin;
  double dark_area = 0;
  for (int i = 1; i < window.size - 1; ++i) {
    dark_area += window.area_weight(i) * (high - std::clamp(samples[i], low, high));
  }
  return window.area_from + dark_area / (high - low);
}

ThresholdEdge find_threshold_edge(std::span<const double> grey, double threshold, double guess,
                                  double half_width) {
  ThresholdEdge edge;
  double centre = crossing_near(grey, threshold, guess);
  for (int pass = 0; pass < kMaxPasses; ++pass) {
    edge.window = ThresholdWindow(centre, half_width);
    if (!edge.window.fits(grey)) {
      if (pass == 0) edge.status = RayStatus::kOutsideImage;
      return edge;
    }
    edge.reading = read_window(edge.window, grey.subspan(edge.window.first, edge.window.size));
    if (edge.reading.max - edge.reading.min <= kMinContrast) {
      edge.status = RayStatus::kLowContrast;
      return edge;
    }
    if (std::abs(edge.reading.position - guess) > half_width / 2) return edge;
    if (std::abs(edge.reading.position - centre) < kSettled) {
      edge.feedback = feedback_at(grey, centre, half_width);
      if (edge.feedback < kMaxFeedback) edge.status = RayStatus::kOk;
      edge.weight = weight_of(edge, guess, half_width, static_cast<double>(grey.size() - 1));
      return edge;
    }
    centre = edge.reading.position;
  }
  return edge;
}

}  // namespace sigmaray
