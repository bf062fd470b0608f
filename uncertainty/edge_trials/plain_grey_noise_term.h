// grey_noise_term_px() written down directly, with fresh noise on the whole ray and the whole
// detector in each trial: the tests' oracle and the benchmark's baseline.
//
// Assumes: normal noise, independent between samples, and an edge whose status is kOk.
// Valid: while few trials lose the edge, as those are left out. The term is infinite if fewer than
//   two remain.
// Source: Weißensee 2011, §5.1.3 and §11.1; test suite RayNoise.
#pragma once

#include <cstdint>

#include "edge/ray_edge.h"

namespace sigmaray {

double plain_grey_noise_term_px(const RayEdge& edge, const GreyNoise& noise, Criterion criterion,
                                std::uint64_t seed, int trials);

}  // namespace sigmaray
