#include "inspection/profile/gamma_trials.h"

#include <algorithm>
#include <cmath>

#include "calib/offset_bounds.h"
#include "inspection/profile/read_shape.h"

namespace sigmaray {

Evidence evidence_for(Transfer transfer, const ContourProfile& profile, const EdgeShape& shape) {
  const auto light = [&](double grey) { return transfer.light(std::max(0.0, grey) / kWhite); };
  const double dark = light(profile.dark_grey);
  ContourProfile decoded = profile;
  for (ProfileBin& bin : decoded.bins)
    bin.share = (light(profile.grey(bin)) - dark) / (light(profile.bright_grey) - dark);
  const std::optional<EdgeShape> trial = read_shape(decoded);
  if (!trial) return Evidence::kOpen;
  const double gain = shape.asymmetry() - trial->asymmetry();
  if (std::abs(gain) >= 2 * shape.noise) return gain > 0 ? Evidence::kFor : Evidence::kAgainst;
  // Noise rises at most with the root of the light, and a gamma takes away from that. A third more
  // is four standard errors.
  const double most = std::pow(std::max(shape.dark_share, 1e-3), transfer.gamma / 2 - 1);
  return shape.noise_rise > 1.33 * std::max(1.0, most) ? Evidence::kAgainst : Evidence::kOpen;
}

Transfer gamma_limit(const ContourProfile& profile, const EdgeShape& shape, bool symmetric) {
  for (const double gamma : {1.1, 1.25, 1.6}) {
    if (symmetric && evidence_for({gamma}, profile, shape) == Evidence::kAgainst) return {gamma};
  }
  return {kHighestGamma};
}

}  // namespace sigmaray
