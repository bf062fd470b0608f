#include "acquisition/simulator/mask.h"

#include <algorithm>

namespace sigmaray {
namespace {

Vec2 outline_point(const Disc& disc) { return disc.point_at(0); }
Vec2 outline_point(const Bar& bar) { return bar.point_at(0.5, 0); }

bool contains(const Disc& disc, Vec2 point) {
  const Vec2 offset = point - disc.centre_px;
  if (disc.lobing.empty()) return dot(offset, offset) < square(disc.radius_px);
  return norm(offset) < norm(disc.point_at(std::atan2(offset.y, offset.x)) - disc.centre_px);
}

bool contains(const Bar& bar, Vec2 point) {
  const Vec2 offset = rotated(point - bar.centre_px, unit_vector(-radians(bar.angle_deg)));
  return std::abs(offset.x) < bar.length_px / 2 && std::abs(offset.y) < bar.width_px / 2;
}

template <typename Shape>
double grey_around(const Shape& shape, const Scene& scene) {
  const Vec2 point = outline_point(shape);
  double grey = scene.background_grey;
  const auto add = [&](const auto& others) {
    for (const auto& other : others) {
      if (static_cast<const void*>(&other) == &shape) continue;
      if (contains(other, point)) grey += other.step_grey;
    }
  };
  add(scene.discs);
  add(scene.bars);
  return grey;
}

// The share of the unit circle that lies beyond a line at this distance from its centre.
double segment_share(double distance) {
  const double s = std::clamp(distance, -1.0, 1.0);
  return 0.5 - (std::asin(s) + s * std::sqrt(1 - s * s)) / std::numbers::pi;
}

// The share of a circle of radius `cone` inside a shape, if centred `outward` of its outline.
double share_inside(const Bar& bar, double outward, double cone) {
  const double across = std::min(bar.length_px, bar.width_px);
  return segment_share(outward / cone) - segment_share((outward + across) / cone);
}

double share_inside(const Disc& disc, double outward, double cone) {
  const double radius = disc.radius_px;
  const double apart = std::max(radius + outward, 1e-9);
  const double chord = (square(apart) + square(cone) - square(radius)) / (2 * apart);
  return segment_share(chord / cone) +
         square(radius / cone) * segment_share((apart - chord) / radius);
}

// Adds the shape with its outline moved outward, unless nothing is left of it.
void add_grown(Scene& scene, Disc disc, double outward, double step) {
  double amplitudes_px = 0;
  for (const Lobing& lobing : disc.lobing) amplitudes_px += std::abs(lobing.amplitude_px);
  disc.radius_px += outward;
  disc.step_grey = step;
  if (disc.radius_px < 2 * amplitudes_px) disc.lobing.clear();
  if (disc.radius_px >= 0.01) scene.discs.push_back(disc);
}

void add_grown(Scene& scene, Bar bar, double outward, double step) {
  bar.length_px += 2 * outward;
  bar.width_px += 2 * outward;
  bar.step_grey = step;
  if (std::min(bar.length_px, bar.width_px) >= 0.01) scene.bars.push_back(bar);
}

double passed(const Mask& mask, const Optics& optics, double grey) {
  if (mask.bright_grey == mask.dark_grey) return 0;
  const double share = std::max((grey - mask.dark_grey) / (mask.bright_grey - mask.dark_grey), 0.0);
  return optics.source ? std::sqrt(share) : share;
}

// A wall's shadow lies on the bright side, as a stair of outlines too fine for the lens to resolve.
template <typename Shape>
void add_with_shadow(Mask& mask, const Optics& optics, const Shape& shape, double around_grey) {
  const double cone = optics.wall_px * std::min(optics.source.value_or(1), 1.0);
  const int stairs = cone < 1e-6 ? 0 : std::max(8, static_cast<int>(3 * cone * optics.cutoff));
  const bool hole = shape.step_grey > 0;
  const double toward_light = hole ? -1 : 1;
  const double low_grey = around_grey + std::min(shape.step_grey, 0.0);
  double before = passed(mask, optics, low_grey);
  for (int i = 0; i <= stairs; ++i) {
    const double tread = toward_light * cone / std::max(stairs, 1);
    double hidden = 0;
    if (stairs > 0 && (hole || i < stairs)) {
      const double inside = share_inside(shape, (i + 0.5) * tread, cone);
      hidden = (1 - optics.wall_reflectance) * (hole ? 1 - inside : inside);
    }
    const double level = passed(mask, optics, low_grey + std::abs(shape.step_grey) * (1 - hidden));
    add_grown(mask.shapes, shape, i * tread, toward_light * (before - level));
    before = level;
  }
}

}  // namespace

Mask mask_of(const Scene& scene) {
  Mask mask{.dark_grey = scene.background_grey, .bright_grey = scene.background_grey};
  std::vector<double> around;
  const auto survey = [&](const auto& shape) {
    const double outside = around.emplace_back(grey_around(shape, scene));
    mask.dark_grey = std::min({mask.dark_grey, outside, outside + shape.step_grey});
    mask.bright_grey = std::max({mask.bright_grey, outside, outside + shape.step_grey});
  };
  std::ranges::for_each(scene.discs, survey);
  std::ranges::for_each(scene.bars, survey);

  const Optics& optics = *scene.optics;
  mask.shapes.background_grey = passed(mask, optics, scene.background_grey);
  auto grey = around.begin();
  for (const Disc& disc : scene.discs) add_with_shadow(mask, optics, disc, *grey++);
  for (const Bar& bar : scene.bars) add_with_shadow(mask, optics, bar, *grey++);
  return mask;
}

}  // namespace sigmaray
