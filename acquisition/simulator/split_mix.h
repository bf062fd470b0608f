// SplitMix64 (Steele, Lea and Flood 2014), the generator behind simulated noise.
#pragma once

#include <cstdint>

namespace sigmaray {

struct SplitMix {
  std::uint64_t state = 0;

  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }
  std::uint64_t next() { return mix(state += 0x9e3779b97f4a7c15); }
};

}  // namespace sigmaray
