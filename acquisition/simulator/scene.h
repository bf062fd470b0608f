// Scenes with known truth, and their noise-free image. Greys are on the 0..255 scale.
//
// Assumes: pixels fill their squares. Without optics, imaging is ideal: intensities add, the lens's
//   blur is one Gaussian everywhere, and parts have no thickness. With them, see diffraction.h.
// Valid: up to 16,384 px a side, 64 megapixels and a blur of 50 px; validate() refuses more.
// Source: our own, by Green's theorem along each outline; the test suite Scene compares closed
//   forms.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "acquisition/simulator/optics.h"
#include "core/vec2.h"

namespace sigmaray {

// Adds amplitude_px * cos(order * angle + phase) to a disc's radius.
struct Lobing {
  int order = 3;
  double amplitude_px = 0;
  double phase_deg = 0;
};

// Each shape adds its step to the grey inside it, so holes, rings and specks compose.
struct Disc {
  Vec2 centre_px;
  double radius_px = 0;
  double step_grey = 0;
  std::vector<Lobing> lobing;

  // The point of its outline in this direction from the centre.
  Vec2 point_at(double angle_rad) const;
};

// A rectangle. It may reach past the image, which leaves a single straight edge in view.
struct Bar {
  Vec2 centre_px;
  double length_px = 0;
  double width_px = 0;
  double angle_deg = 0;  // of its length, from +x toward +y
  double step_grey = 0;

  // The point at these fractions (-0.5 to 0.5) of its length and width from the centre.
  Vec2 point_at(double along, double across) const;
};

// Where a lens shows a point of the scene.
using Lens = std::function<Vec2(Vec2)>;

struct Scene {
  int width = 256;
  int height = 256;
  double background_grey = 200;
  double blur_px = 1.2;  // the lens's standard deviation; 0 leaves pixel integration alone
  std::vector<Disc> discs;
  std::vector<Bar> bars;
  Lens lens;                     // none by default
  std::optional<Optics> optics;  // with them, the blur stands for the other aberrations
  Lighting lighting;

  Vec2 middle_px() const { return {(width - 1) / 2.0, (height - 1) / 2.0}; }
  Vec2 seen(Vec2 point_px) const { return lens ? lens(point_px) : point_px; }

  // Throws SettingsError naming the field, the value and the rule.
  void validate() const;
};

// The scene magnified about the image's centre and then shifted. The blur stays.
Scene moved(Scene scene, Vec2 shift_px, double magnification = 1);

// Moves a point that is r half diagonals from the image's centre outward by distortion * r² of its
// distance: negative for barrel, positive for pincushion distortion. Up to 0.1 either way.
Lens radial_lens(const Scene& scene, double distortion);

// A square grid of copies of `dot`, which fills the image through any radial_lens().
std::vector<Disc> dot_grid(const Scene& scene, const Disc& dot, double pitch_px, double angle_deg);

// Noise-free greys, row by row and unclipped.
std::vector<float> render(const Scene& scene);

// The same without validation, optics and lighting. Edges lie within 0.001 px of the truth.
std::vector<float> render_ideal(const Scene& scene);

// A backlit plate of 1024 x 1024 pixels: bars[0] is the plate, discs[0] its bore, and the other
// two discs are smaller holes.
Scene demo_part(double light_grey = 200, double dark_grey = 30);
constexpr double kDemoPixelSizeUm = 0.71715;

}  // namespace sigmaray
