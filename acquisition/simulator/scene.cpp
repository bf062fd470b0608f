#include "acquisition/simulator/scene.h"

#include <algorithm>

#include "acquisition/require_range.h"
#include "acquisition/simulator/diffraction.h"

namespace sigmaray {
namespace {

constexpr double kMaxSidePx = 16384;
constexpr double kMaxMegapixels = 64;
constexpr double kMaxLengthPx = 1e5;
constexpr double kMaxGrey = 1e4;  // far above white, for overexposed scenes

void validate_shape(Vec2 centre_px, double step_grey) {
  require_range("centre x", centre_px.x, -kMaxLengthPx, kMaxLengthPx);
  require_range("centre y", centre_px.y, -kMaxLengthPx, kMaxLengthPx);
  require_range("grey step", step_grey, -kMaxGrey, kMaxGrey);
}

void validate_disc(const Disc& disc) {
  validate_shape(disc.centre_px, disc.step_grey);
  require_range("radius", disc.radius_px, 0.01, kMaxLengthPx);
  double amplitudes_px = 0;
  for (const Lobing& lobing : disc.lobing) {
    require_range("lobing order", lobing.order, 1, 500);
    require_range("lobing phase", lobing.phase_deg, -360, 360);
    amplitudes_px += std::abs(lobing.amplitude_px);
  }
  require_range("the sum of the lobing amplitudes", amplitudes_px, 0, disc.radius_px / 2);
}

}  // namespace

Vec2 Disc::point_at(double angle_rad) const {
  double radius = radius_px;
  for (const Lobing& wave : lobing) {
    radius += wave.amplitude_px * std::cos(wave.order * angle_rad + radians(wave.phase_deg));
  }
  return centre_px + radius * unit_vector(angle_rad);
}

Vec2 Bar::point_at(double along, double across) const {
  const Vec2 axis = unit_vector(radians(angle_deg));
  return centre_px + along * length_px * axis + across * width_px * perpendicular(axis);
}

void Scene::validate() const {
  require_range("image width", width, 1, kMaxSidePx);
  require_range("image height", height, 1, kMaxSidePx);
  require_range("image size in megapixels", 1e-6 * width * height, 0, kMaxMegapixels);
  require_range("background grey", background_grey, -kMaxGrey, kMaxGrey);
  require_range("blur", blur_px, 0, 50);
  for (const Disc& disc : discs) validate_disc(disc);
  for (const Bar& bar : bars) {
    validate_shape(bar.centre_px, bar.step_grey);
    require_range("bar length", bar.length_px, 0.01, kMaxLengthPx);
    require_range("bar width", bar.width_px, 0.01, kMaxLengthPx);
    require_range("bar angle", bar.angle_deg, -360, 360);
  }
  lighting.validate();
  if (!optics) return;
  optics->validate();
  require_diffractable(*this);
}

std::vector<float> render(const Scene& scene) {
  scene.validate();
  std::vector<float> greys = scene.optics ? render_diffracted(scene) : render_ideal(scene);
  if (scene.lighting.even()) return greys;
  const Vec2 size{1.0 * scene.width, 1.0 * scene.height};
  auto grey = greys.begin();
  for (int y = 0; y < scene.height; ++y) {
    for (int x = 0; x < scene.width; ++x) {
      *grey++ *=
          static_cast<float>(scene.lighting.at(Vec2{1.0 * x, 1.0 * y} - scene.middle_px(), size));
    }
  }
  return greys;
}

Scene moved(Scene scene, Vec2 shift_px, double magnification) {
  const Vec2 middle = scene.middle_px();
  const auto move = [&](Vec2& point) {
    point += (magnification - 1) * (point - middle) + shift_px;
  };
  for (Disc& disc : scene.discs) {
    move(disc.centre_px);
    disc.radius_px *= magnification;
    for (Lobing& lobing : disc.lobing) lobing.amplitude_px *= magnification;
  }
  for (Bar& bar : scene.bars) {
    move(bar.centre_px);
    bar.length_px *= magnification;
    bar.width_px *= magnification;
  }
  return scene;
}

Lens radial_lens(const Scene& scene, double distortion) {
  require_range("distortion", distortion, -0.1, 0.1);
  const Vec2 middle = scene.middle_px();
  const double reach_squared = (square(scene.width) + square(scene.height)) / 4;
  return [=](Vec2 point) {
    const Vec2 offset = point - middle;
    // Held constant far outside, which would otherwise fold back into the image.
    return point + distortion * std::min(dot(offset, offset) / reach_squared, 2.0) * offset;
  };
}

std::vector<Disc> dot_grid(const Scene& scene, const Disc& dot, double pitch_px, double angle_deg) {
  constexpr double kMaxDotsAcross = 500;
  const Vec2 middle = scene.middle_px();
  require_range("pitch", pitch_px, std::max(4.0, 2 * norm(middle) / kMaxDotsAcross), kMaxSidePx);
  require_range("dot radius", dot.radius_px, 0.01, pitch_px / 2);
  require_range("grid angle", angle_deg, -360, 360);
  require_range("centre x", dot.centre_px.x, 0, scene.width);
  require_range("centre y", dot.centre_px.y, 0, scene.height);
  const Vec2 reach = 1.25 * middle + Vec2{pitch_px, pitch_px};
  const int count = static_cast<int>((norm(reach) + norm(dot.centre_px - middle)) / pitch_px);
  const Vec2 step = pitch_px * unit_vector(radians(angle_deg));
  std::vector<Disc> dots;
  for (int row = -count; row <= count; ++row) {
    for (int column = -count; column <= count; ++column) {
      Disc copy = dot;
      copy.centre_px += column * step + row * perpendicular(step);
      const Vec2 offset = copy.centre_px - middle;
      if (std::abs(offset.x) < reach.x && std::abs(offset.y) < reach.y) dots.push_back(copy);
    }
  }
  return dots;
}

Scene demo_part(double light_grey, double dark_grey) {
  const double step = light_grey - dark_grey;
  return {.width = 1024,
          .height = 1024,
          .background_grey = light_grey,
          .discs = {{{512.3, 498.0}, 200, step},
                    {{220.6, 760.2}, 50, step},
                    {{800.4, 765.7}, 50, step}},
          .bars = {{{511.8, 520.4}, 820, 740, 0.5, -step}}};
}

}  // namespace sigmaray
