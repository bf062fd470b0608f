// Blur and pixel integration together are one separable kernel, so by Green's theorem a shape's
// image is an integral along its outline. The outline is walked in short vertical steps; each adds
// its exact share to the differences between neighbouring pixels, which are then summed along the
// rows. Curvature and corners need no special case, and flat areas cost one addition a pixel.
#include <algorithm>
#include <array>
#include <cstddef>

#include "acquisition/simulator/scene.h"

namespace sigmaray {
namespace {

// The integral, up to t, of a unit step blurred by `blur`.
double blurred_ramp(double t, double blur) {
  if (blur < 1e-9) return std::max(t, 0.0);
  const double z = t / (blur * std::numbers::sqrt2);
  return t * std::erfc(-z) / 2 + blur * std::exp(-z * z) / std::sqrt(2 * std::numbers::pi);
}

// What pixels read near a unit step, tabulated over the step's position within a pixel.
class StepResponse {
 public:
  explicit StepResponse(double blur_px)
      : reach_(static_cast<int>(std::ceil(5 * blur_px)) + 2), table_((kPhases + 1) * taps()) {
    for (std::size_t phase = 0; phase <= kPhases; ++phase) {
      const double start = -reach_ - 0.5 - static_cast<double>(phase) / kPhases;
      double before = blurred_ramp(start, blur_px);
      for (std::size_t tap = 0; tap < taps(); ++tap) {
        const double after = blurred_ramp(start + static_cast<double>(tap) + 1, blur_px);
        table_[phase * taps() + tap] = after - before;
        before = after;
      }
    }
  }

  int reach() const { return reach_; }
  std::size_t taps() const { return 2 * static_cast<std::size_t>(reach_) + 2; }

  // Fills `values` for a step at `position` and returns the pixel that values[0] belongs to.
  int sample(double position, std::vector<double>& values) const {
    const double whole = std::floor(position);
    const double scaled = (position - whole) * kPhases;
    const std::size_t phase = std::min(static_cast<std::size_t>(scaled), kPhases - 1);
    const double weight = scaled - static_cast<double>(phase);
    const double* low = &table_[phase * taps()];
    const double* high = low + taps();
    values.resize(taps());
    for (std::size_t i = 0; i < taps(); ++i) values[i] = low[i] + weight * (high[i] - low[i]);
    values.back() = 1;
    return static_cast<int>(whole) - reach_;
  }

 private:
  static constexpr std::size_t kPhases = 128;
  int reach_;
  std::vector<double> table_;
};

class Canvas {
 public:
  explicit Canvas(const Scene& scene)
      : scene_(scene),
        width_(scene.width),
        height_(scene.height),
        stride_px_(std::clamp(scene.blur_px / 6, 1.0 / 32, 1.0)),
        response_(scene.blur_px),
        differences_(static_cast<std::size_t>(width_) * height_) {}

  void draw(const Disc& disc) {
    // Bounds on the outline's first and second derivative by the angle.
    double speed = disc.radius_px;
    double bend = disc.radius_px;
    for (const Lobing& lobing : disc.lobing) {
      speed += std::abs(lobing.amplitude_px) * (lobing.order + 1);
      bend += std::abs(lobing.amplitude_px) * square(lobing.order + 1);
    }
    constexpr double kSagPx = 1e-4;  // the most that a chord may fall short of the outline
    const double turn = std::min(stride_px_ / speed, std::sqrt(8 * kSagPx / bend));
    const int count = static_cast<int>(std::ceil(2 * std::numbers::pi / turn));
    Vec2 from = disc.point_at(0);
    for (int i = 1; i <= count; ++i) {
      const Vec2 to = disc.point_at(2 * std::numbers::pi * (i % count) / count);
      add_step(from, to, disc.step_grey);
      from = to;
    }
  }

  void draw(const Bar& bar) {
    const std::array corners{bar.point_at(-0.5, -0.5), bar.point_at(0.5, -0.5),
                             bar.point_at(0.5, 0.5), bar.point_at(-0.5, 0.5)};
    for (std::size_t side = 0; side < corners.size(); ++side) {
      const Vec2 start = corners[side];
      const Vec2 span = corners[(side + 1) % corners.size()] - start;
      const int count = static_cast<int>(std::ceil(norm(span) / stride_px_));
      for (int i = 0; i < count; ++i) {
        add_step(start + 1.0 * i / count * span, start + (i + 1.0) / count * span, bar.step_grey);
      }
    }
  }

  std::vector<float> greys(double background_grey) const {
    std::vector<float> result(differences_.size());
    for (std::size_t row = 0; row < result.size(); row += width_) {
      double grey = background_grey;
      for (std::size_t i = row; i < row + width_; ++i) {
        grey += differences_[i];
        result[i] = static_cast<float>(grey);
      }
    }
    return result;
  }

 private:
  // Outlines turn from +x toward +y: one going up has the shape on its right.
  void add_step(Vec2 from, Vec2 to, double step_grey) {
    from = scene_.seen(from);
    to = scene_.seen(to);
    const double margin = response_.reach() + 2;
    if (from.y == to.y || from.y < -margin || from.y > height_ + margin) return;
    const int left = response_.sample((from.x + to.x) / 2, across_);
    if (left >= width_) return;
    const int taps = static_cast<int>(response_.taps());
    // All that lies left of the image arrives in its first column.
    const int first = std::clamp(-left, 0, taps - 1);
    const int count = std::min(taps - first, width_ - std::max(left, 0));
    for (int i = taps - 1; i > first; --i) across_[i] -= across_[i - 1];

    const int from_top = response_.sample(from.y, from_);
    const int to_top = response_.sample(to.y, to_);
    const int end = std::min(std::max(from_top, to_top) + taps, height_);
    for (int y = std::max(std::min(from_top, to_top), 0); y < end; ++y) {
      const double share = step_grey * (at(to_, y - to_top) - at(from_, y - from_top));
      double* row = &differences_[static_cast<std::size_t>(y) * width_ + std::max(left, 0)];
      for (int i = 0; i < count; ++i) row[i] += share * across_[first + i];
    }
  }

  static double at(const std::vector<double>& response, int tap) {
    return tap < 0 ? 0 : response[std::min<std::size_t>(tap, response.size() - 1)];
  }

  const Scene& scene_;
  int width_;
  int height_;
  double stride_px_;  // the longest step along an outline
  StepResponse response_;
  std::vector<double> differences_;
  std::vector<double> across_;
  std::vector<double> from_;
  std::vector<double> to_;
};

}  // namespace

std::vector<float> render_ideal(const Scene& scene) {
  Canvas canvas(scene);
  for (const Disc& disc : scene.discs) canvas.draw(disc);
  for (const Bar& bar : scene.bars) canvas.draw(bar);
  return canvas.greys(scene.background_grey);
}

}  // namespace sigmaray
