// The dynamic-threshold criterion, in samples. Within ±d of the edge, grey values are clamped to
// the middle 80 % of their range; the edge is where an ideal step would enclose the same area.
//
// Assumes: one edge in the window, from dark to light, on the 0..255 scale.
// Valid: for a range above 8 greys, a window inside the profile, and a position that settles in 60
//   passes, within d/2 of the guess and with a feedback below 4. Otherwise the status says why not.
// Source: Weißensee 2011, A1, where d = 6. Unlike there, the sample that the edge cuts is clamped
//   too, and d follows the blur. Test suite Edges.
#pragma once

#include <span>

#include "edge/settings.h"

namespace sigmaray {

// As published.
constexpr double kMinContrast = 8;
constexpr double kClampShare = 0.1;
constexpr double kClampMargin = 0.5;
constexpr int kMinSamples = 14;

// The half-width d, in pixels, that leaves an edge of this blur unbiased.
double threshold_half_width_px(double blur_px);

// Centred on the subpixel edge, with interpolated ends, so that the result never jumps. With the
// edge on a sample and d = 6 it is the published window.
struct ThresholdWindow {
  ThresholdWindow() = default;
  ThresholdWindow(double centre, double half_width);

  int first = 0;  // the samples involved; the outer two only through the interpolated ends
  int size = 0;
  double first_share = 0;  // of the outermost sample in each end's value
  double last_share = 0;
  double area_from = 0;  // the stretch over which areas are summed
  double area_to = 0;

  bool fits(std::span<const double> grey) const {
    return first >= 0 && first + size <= std::ssize(grey);
  }
  // How much of the window's i-th sample lies in that stretch.
  double area_weight(int i) const;
};

struct WindowReading {
  double position = 0;
  double min = 0;
  double max = 0;
};

// `samples` are the window's own.
WindowReading read_window(const ThresholdWindow& window, std::span<const double> samples);

// The position that the samples give where their range is taken as `min` to `max`.
double position_between(const ThresholdWindow& window, std::span<const double> samples, double min,
                        double max);

struct ThresholdEdge {
  RayStatus status = RayStatus::kNoEdge;
  ThresholdWindow window;
  WindowReading reading;
  // On sloping flanks a window that follows the edge magnifies its movements by this factor.
  double feedback = 1;
  double weight = 1;  // falls to 0 toward each of the limits of validity
};

// Starts from the crossing of `threshold` near `guess`, or from `guess` where there is none.
ThresholdEdge find_threshold_edge(std::span<const double> grey, double threshold, double guess,
                                  double half_width);

}  // namespace sigmaray
