// Backlit rings and bars whose edges take any course, with their true sizes. Unlike the simulator's
// shapes, cuts and covers may overlap.
#pragma once

#include <functional>
#include <random>
#include <string>

#include "core/image.h"
#include "inspection/result.h"

namespace sigmaray::test {

// The material that an edge has beyond its nominal, in pixels, by the length along it.
using Course = std::function<double(double)>;

// From `at_px` on, with upright flanks.
Course notch(double at_px, double length_px, double height_px);
Course wave(double pitch_px, double amplitude_px, double phase = 0);

// What a drawn or ideally simulated part is: thin, in diffuse light, before a linear camera.
inline const std::string kIdealBench = "optics = {light = 'diffuse', gamma = 1, thickness = 0}\n";

struct DrawnPart {
  static constexpr int kSide = 220;

  // A ring about `centre`, or a level bar whose edges lie so far below and above it.
  bool ring = true;
  Vec2 centre{110.3, 109.6};
  std::array<double, 2> size_px{90, 60};  // of the edges "a" and "b"
  std::array<Course, 2> course;
  Vec2 bore_shift;
  std::function<bool(Vec2)> cut;    // where material is missing
  std::function<bool(Vec2)> cover;  // where something else hides the light
  double blur_px = 1.2;
  double noise_grey = 1.5;
  int width = kSide;
  int rays = 100;

  double length_px(int edge) const;
  Vec2 edge_at(int edge, double along_px) const;
  Image image(unsigned seed = 1) const;

  // Size (±0.5) and form (1 px) of both edges, and concentricity or parallelism (1 px).
  std::string plan(const std::string& settings = "") const;
  std::vector<double> true_values() const;
  Result measure(const std::string& settings = "", unsigned seed = 1) const;
};

Result measure_image(const std::string& plan, const Image& image);

// The codes of its diagnostics from that severity on.
std::vector<std::string> codes_of(const Result& result, Severity least = Severity::kWarning);

}  // namespace sigmaray::test
