// Random numbers that depend on a key and their place alone, not on threads or the vector width.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace sigmaray {

// Vector kernels work on whole multiples of this many trials.
constexpr std::size_t kTrialMultiple = 64;

constexpr std::size_t padded_trials(std::size_t trials) {
  return (trials + kTrialMultiple - 1) / kTrialMultiple * kTrialMultiple;
}

// The key of an independent stream (the SplitMix64 finaliser; Steele, Lea and Flood 2014).
constexpr std::uint64_t subkey(std::uint64_t key, std::uint64_t index) {
  std::uint64_t bits = key + (index + 1) * 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

// Both fill `out` with the stream's numbers from place `first` on. `first` and the size are
// multiples of kTrialMultiple. Uniforms lie strictly between 0 and 1.
void draw_normals(std::uint64_t key, std::size_t first, std::span<float> out);
void draw_uniforms(std::uint64_t key, std::size_t first, std::span<float> out);

}  // namespace sigmaray
