#include "uncertainty/sampling/draws.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "tests/uncertainty/vector_targets.h"

namespace sigmaray {
namespace {

using Pair = std::array<std::uint32_t, 2>;

Pair threefry(std::uint64_t key, std::uint64_t counter, int rounds = 13) {
  constexpr int kRotations[] = {13, 15, 26, 6, 17, 29, 16, 24};
  const auto [low, high] = Pair{std::uint32_t(key), std::uint32_t(key >> 32)};
  const std::uint32_t keys[] = {low, high, 0x1bd11bda ^ low ^ high};
  Pair x{std::uint32_t(counter) + low, std::uint32_t(counter >> 32) + high};
  for (int round = 0; round < rounds; ++round) {
    x[0] += x[1];
    x[1] = std::rotl(x[1], kRotations[round % 8]) ^ x[0];
    if (round % 4 != 3) continue;
    const int injection = round / 4 + 1;
    x[0] += keys[injection % 3];
    x[1] += keys[(injection + 1) % 3] + injection;
  }
  return x;
}

std::vector<float> normals(std::uint64_t key, std::size_t count, std::size_t first = 0) {
  std::vector<float> values(count);
  draw_normals(key, first, values);
  return values;
}

// In standard errors, of the values and of their squares, whichever is larger.
double dependence(std::span<const float> a, std::span<const float> b) {
  const std::size_t count = std::min(a.size(), b.size());
  double plain = 0;
  double squared = 0;
  for (std::size_t i = 0; i < count; ++i) {
    plain += a[i] * b[i];
    squared += (a[i] * a[i] - 1) * (b[i] * b[i] - 1) / 2;
  }
  return std::max(std::abs(plain), std::abs(squared)) / std::sqrt(count);
}

// Known answers of the Random123 library (D. E. Shaw Research).
TEST(Draws, TheReferenceIsThreefry) {
  EXPECT_EQ(threefry(0, 0, 13), (Pair{0x9d1c5ec6, 0x8bd50731}));
  EXPECT_EQ(threefry(0x03707344'13198a2e, 0x85a308d3'243f6a88, 20), (Pair{0xc4923a9c, 0x483df7a0}));
}

TEST(Draws, EveryTargetMatchesTheScalarReference) {
  constexpr std::size_t kCount = 1 << 16;
  const std::uint64_t key = subkey(1, 2);
  on_every_target([&] {
    for (const std::size_t first : {std::size_t{0}, (std::size_t{1} << 33) - 640}) {
      const std::vector<float> normal = normals(key, kCount, first);
      std::vector<float> uniform(kCount);
      draw_uniforms(key, first, uniform);
      for (std::size_t pair = 0; pair < kCount / 2; ++pair) {
        const auto [a, b] = threefry(key, first / 2 + pair);
        const std::size_t i = pair / 32 * 64 + pair % 32;
        ASSERT_EQ(uniform[i], ((a >> 9) + 0.5) * 0x1p-23);
        ASSERT_EQ(uniform[i + 32], ((b >> 9) + 0.5) * 0x1p-23);
        const double u = (static_cast<float>(a >> 1) + 0.5F) * 0x1p-31;
        const double radius = std::sqrt(-2 * std::log(u)) * (b % 2 == 0 ? 1 : -1);
        const double angle = static_cast<std::int32_t>(b) * 0x1p-32 * std::numbers::pi;
        ASSERT_NEAR(normal[i], radius * std::cos(angle), 1e-5);
        ASSERT_NEAR(normal[i + 32], radius * std::sin(angle), 1e-5);
      }
    }
  });
}

TEST(Draws, DoNotDependOnHowTheStreamIsSplit) {
  on_every_target([] {
    std::vector<float> parts(640);
    draw_normals(5, 0, std::span(parts).first(192));
    draw_normals(5, 192, std::span(parts).subspan(192));
    EXPECT_EQ(parts, normals(5, 640));
  });
}

TEST(Draws, NormalsHaveTheRightTailsBeyondFiveSigma) {
  constexpr std::size_t kBlock = 1 << 16;
  constexpr std::size_t kCount = kBlock << 10;
  constexpr int kBins = 24;  // each half a sigma wide; the outer ones are open
  std::array<double, kBins> counts{};
  for (std::size_t first = 0; first < kCount; first += kBlock) {
    for (const float z : normals(3, kBlock, first)) {
      ++counts[std::clamp(static_cast<int>(2.0 * z + kBins / 2.0), 0, kBins - 1)];
    }
  }
  const auto share_below = [](int bin) {
    return std::erfc((kBins / 2.0 - bin) / 2 / std::numbers::sqrt2) / 2;
  };
  for (int bin = 0; bin < kBins; ++bin) {
    const double expected = kCount * (share_below(bin + 1) - share_below(bin));
    EXPECT_NEAR(counts[bin], expected, 4 * std::sqrt(expected)) << bin;
  }
}

TEST(Draws, AreIndependentAlongAStreamAndBetweenRelatedKeys) {
  constexpr std::size_t kCount = 1 << 17;
  const std::vector<float> base = normals(0, kCount);
  for (std::size_t lag = 1; lag <= 128; ++lag) {
    EXPECT_LT(dependence(base, std::span(base).subspan(lag)), 4.5) << lag;
  }
  for (int bit = 0; bit < 64; ++bit) {
    const std::vector<float> other = normals(std::uint64_t{1} << bit, kCount);
    for (const std::size_t lag : {0, 1, 64}) {
      EXPECT_LT(dependence(std::span(base).subspan(lag), other), 4.5) << bit;
    }
  }
}

}  // namespace
}  // namespace sigmaray
