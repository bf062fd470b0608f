// The lens and the light of a simulated bench.
#pragma once

#include <optional>

#include "core/vec2.h"

namespace sigmaray {

// A lens with a circular pupil, and the backlight behind a part.
struct Optics {
  double cutoff = 0.5;  // in cycles a pixel: 2 x aperture x pixel size / wavelength
  // The source's aperture over the lens's: 0 is coherent, 0.3 to 0.9 collimated and 1 to 1.6 a
  // condenser. Without one, the light is diffuse.
  std::optional<double> source;
  Vec2 tilt;                    // of the source from the axis, in apertures of the lens
  double defocus_waves = 0;     // at the pupil's rim
  double wall_px = 0;           // thickness x aperture of the walls below the plane of focus
  double wall_reflectance = 0;  // 0 is matt

  // Roughly half the way from 16 % to 84 % of a thin edge in diffuse light.
  double blur_px() const { return std::hypot(0.42, 1.9 * defocus_waves) / cutoff; }

  // Throws SettingsError naming the field, the value and the rule.
  void validate() const;
};

// Uneven light. It multiplies the greys, and stays in place when the part moves.
struct Lighting {
  Vec2 slope;          // the relative change across the image's width, and down its height
  double falloff = 0;  // the share lost half a diagonal from the hot spot, along a Gaussian
  Vec2 hot_spot_px;    // from the image's centre

  bool even() const { return slope == Vec2{} && falloff == 0; }
  // The factor at this offset from the centre of an image of that size.
  double at(Vec2 offset_px, Vec2 size_px) const;

  // Throws SettingsError naming the field, the value and the rule.
  void validate() const;
};

}  // namespace sigmaray
