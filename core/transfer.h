// How a camera or a file codes light as grey values. Both are shares of white.
#pragma once

#include <cmath>

namespace sigmaray {

struct Transfer {
  double gamma = 1;   // stored value = light^(1/gamma)
  bool srgb = false;  // the curve of IEC 61966-2-1, which is close to a gamma of 2.2

  static Transfer of_srgb() { return {2.2, true}; }

  bool linear() const { return !srgb && gamma == 1; }
  double light(double stored) const {
    if (!srgb) return std::pow(stored, gamma);
    return stored <= 0.04045 ? stored / 12.92 : std::pow((stored + 0.055) / 1.055, 2.4);
  }
  double stored(double light) const {
    if (!srgb) return std::pow(light, 1 / gamma);
    return light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
  }

  friend bool operator==(Transfer, Transfer) = default;
};

}  // namespace sigmaray
