// Mixes bits, for random streams and for hashes.
#pragma once

#include <cstdint>

namespace sigmaray {

// The key of an independent stream (the SplitMix64 finaliser; Steele, Lea and Flood 2014).
constexpr std::uint64_t subkey(std::uint64_t key, std::uint64_t index) {
  std::uint64_t bits = key + (index + 1) * 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

}  // namespace sigmaray
