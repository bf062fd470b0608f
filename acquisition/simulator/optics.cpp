#include "acquisition/simulator/optics.h"

#include "acquisition/require_range.h"

namespace sigmaray {

void Optics::validate() const {
  require_range("cut-off", cutoff, 0.05, 2);
  if (source) require_range("source aperture", *source, 0, 4);
  require_range("the source's tilt", norm(tilt), 0, 0.9);
  if (!source && tilt != Vec2{}) {
    throw SettingsError("diffuse light has no tilt; give the source an aperture");
  }
  require_range("defocus", defocus_waves, -2, 2);
  require_range("wall", wall_px, 0, 20);
  require_range("wall reflectance", wall_reflectance, 0, 1);
}

double Lighting::at(Vec2 offset_px, Vec2 size_px) const {
  const Vec2 from_spot = offset_px - hot_spot_px;
  return (1 + slope.x * offset_px.x / size_px.x + slope.y * offset_px.y / size_px.y) *
         std::pow(1 - falloff, 4 * dot(from_spot, from_spot) / dot(size_px, size_px));
}

void Lighting::validate() const {
  require_range("light slope x", slope.x, -1, 1);
  require_range("light slope y", slope.y, -1, 1);
  require_range("fall-off", falloff, 0, 0.99);
  require_range("the hot spot's distance", norm(hot_spot_px), 0, 1e5);
}

}  // namespace sigmaray
