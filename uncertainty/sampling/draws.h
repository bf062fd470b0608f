// Random numbers that depend on a key and their place alone, not on threads or the vector width.
//
// Assumes: streams whose keys differ are independent.
// Valid: in single precision. Normals are good to a few millionths and end at 6.66 standard
//   deviations; uniforms have 23 bits.
// Source: Threefry-2x32 (Salmon, Moraes, Dror and Shaw 2011) and Box–Muller; test suite Draws.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/random_stream.h"

namespace sigmaray {

// Vector kernels work on whole multiples of this many trials.
constexpr std::size_t kTrialMultiple = 64;

constexpr std::size_t padded_trials(std::size_t trials) {
  return (trials + kTrialMultiple - 1) / kTrialMultiple * kTrialMultiple;
}

// Both fill `out` with the stream's numbers from place `first` on. `first` and the size are
// multiples of kTrialMultiple. Uniforms lie strictly between 0 and 1.
void draw_normals(std::uint64_t key, std::size_t first, std::span<float> out);
void draw_uniforms(std::uint64_t key, std::size_t first, std::span<float> out);

}  // namespace sigmaray
