// The first Monte Carlo stage written down directly: the tests' oracle and the benchmark's
// baseline.
#pragma once

#include <cstdint>

#include "edge/ray_edge.h"

namespace sigmaray {

// As grey_noise_term_px(), with fresh noise on the whole ray and the whole detector in each trial.
// Trials that lose the edge are left out; the term is infinite if fewer than two remain.
double plain_grey_noise_term_px(const RayEdge& edge, const GreyNoise& noise, Criterion criterion,
                                std::uint64_t seed, int trials);

}  // namespace sigmaray
