// Keys of independent random streams, and a small generator whose mixing also serves for hashes.
//
// Assumes: streams whose 64-bit keys differ are independent.
// Valid: for simulation, not for cryptography.
// Source: SplitMix64 (Steele, Lea and Flood 2014); the keys are checked by the test suite Draws.
#pragma once

#include <cstdint>
#include <string_view>

namespace sigmaray {

struct SplitMix {
  using result_type = std::uint64_t;
  static constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15;

  std::uint64_t state = 0;

  static constexpr std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }
  static constexpr std::uint64_t min() { return 0; }
  static constexpr std::uint64_t max() { return UINT64_MAX; }
  std::uint64_t operator()() { return mix(state += kStep); }
};

constexpr std::uint64_t subkey(std::uint64_t key, std::uint64_t index) {
  return SplitMix::mix(key + (index + 1) * SplitMix::kStep);
}

constexpr std::uint64_t named_subkey(std::uint64_t key, std::string_view name) {
  for (const char c : name) key = subkey(key, static_cast<unsigned char>(c));
  return key;
}

}  // namespace sigmaray
