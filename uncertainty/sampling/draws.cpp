#include "uncertainty/sampling/draws.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "uncertainty/sampling/draws.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h, which includes this file again for each target.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sigmaray::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Each counter yields two numbers, which stand this far apart in a group of kTrialMultiple.
constexpr std::size_t kPairs = kTrialMultiple / 2;

using FloatTag = hn::CappedTag<float, kPairs>;
using WordTag = hn::RebindToUnsigned<FloatTag>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Words = hn::Vec<WordTag>;

template <int... kLeft>
HWY_INLINE void mix(Words& a, Words& b) {
  ((a = hn::Add(a, b), b = hn::Xor(hn::RotateRight<32 - kLeft>(b), a)), ...);
}

// Threefry-2x32 with 13 rounds, which passes BigCrush (Salmon, Moraes, Dror and Shaw 2011).
HWY_INLINE void threefry(std::uint64_t key, Words& a, Words& b) {
  const auto low = static_cast<std::uint32_t>(key);
  const auto high = static_cast<std::uint32_t>(key >> 32);
  const std::uint32_t parity = 0x1bd11bda ^ low ^ high;
  const WordTag d;
  a = hn::Add(a, hn::Set(d, low));
  b = hn::Add(b, hn::Set(d, high));
  mix<13, 15, 26, 6>(a, b);
  a = hn::Add(a, hn::Set(d, high));
  b = hn::Add(b, hn::Set(d, parity + 1));
  mix<17, 29, 16, 24>(a, b);
  a = hn::Add(a, hn::Set(d, parity));
  b = hn::Add(b, hn::Set(d, low + 2));
  mix<13, 15, 26, 6>(a, b);
  a = hn::Add(a, hn::Set(d, low));
  b = hn::Add(b, hn::Set(d, high + 3));
  mix<17>(a, b);
}

// Leaves 32 random bits in each of `count` floats. Turning them into numbers is a second pass, as
// two short dependency chains run faster than one long one.
void fill_bits(std::uint64_t key, std::uint64_t first, float* out, std::size_t count) {
  const FloatTag d;
  const WordTag words;
  const Words lane = hn::Iota(words, 0);
  for (std::size_t group = 0; group < count; group += kTrialMultiple) {
    for (std::size_t i = 0; i < kPairs; i += hn::Lanes(d)) {
      const std::uint64_t counter = (first + group) / 2 + i;
      Words a = hn::Add(lane, hn::Set(words, static_cast<std::uint32_t>(counter)));
      Words b = hn::Set(words, static_cast<std::uint32_t>(counter >> 32));
      threefry(key, a, b);
      hn::StoreU(hn::BitCast(d, a), d, out + group + i);
      hn::StoreU(hn::BitCast(d, b), d, out + group + kPairs + i);
    }
  }
}

HWY_INLINE Words load_bits(const float* from) {
  return hn::BitCast(WordTag(), hn::LoadU(FloatTag(), from));
}

HWY_INLINE Floats as_signed(Words bits) {
  return hn::ConvertTo(FloatTag(), hn::BitCast(IntTag(), bits));
}

// Coefficients from the constant upward.
template <typename... Rest>
HWY_INLINE Floats polynomial([[maybe_unused]] Floats x, float constant, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return hn::Set(FloatTag(), constant);
  } else {
    return hn::MulAdd(polynomial(x, rest...), x, hn::Set(FloatTag(), constant));
  }
}

// sqrt(-2 ln u) for a uniform u from 2^-32 to 1, which reaches 6.66.
HWY_INLINE Floats radius(Words bits) {
  const FloatTag d;
  const IntTag ints;
  constexpr std::int32_t kRootOfHalf = 0x3f3504f3;
  constexpr float kMinusTwoLnTwo = -1.38629436F;
  const auto u = hn::BitCast(ints, hn::MulAdd(as_signed(hn::ShiftRight<1>(bits)),
                                              hn::Set(d, 0x1p-31F), hn::Set(d, 0x1p-32F)));
  // u = (1 + f) 2^exponent, with 1 + f between the roots of 1/2 and 2.
  const auto exponent = hn::ShiftRight<23>(hn::Sub(u, hn::Set(ints, kRootOfHalf)));
  const Floats f = hn::Sub(hn::BitCast(d, hn::Sub(u, hn::ShiftLeft<23>(exponent))), hn::Set(d, 1));
  const Floats slope = polynomial(f, -2.00000205F, 1.00001755F, -0.666271266F, 0.498406725F,
                                  -0.410508872F, 0.371476803F, -0.233156123F);
  return hn::Sqrt(
      hn::MulAdd(hn::ConvertTo(d, exponent), hn::Set(d, kMinusTwoLnTwo), hn::Mul(f, slope)));
}

// Box–Muller. The polynomials interpolate at Chebyshev nodes and are good to a few millionths.
void normals(std::uint64_t key, std::size_t first, float* out, std::size_t count) {
  const FloatTag d;
  fill_bits(key, first, out, count);
  for (float* group = out; group < out + count; group += kTrialMultiple) {
    for (std::size_t i = 0; i < kPairs; i += hn::Lanes(d)) {
      const Words turn = load_bits(group + kPairs + i);
      // The angle is t right angles, -1 <= t <= 1; the lowest bit chooses the half of the circle.
      const Floats t = hn::Mul(as_signed(turn), hn::Set(d, 0x1p-31F));
      const Floats t2 = hn::Mul(t, t);
      const Floats sine =
          hn::Mul(t, polynomial(t2, 1.57079513F, -0.645925721F, 0.0795000068F, -0.00437058594F));
      const Floats cosine =
          polynomial(t2, 0.999999953F, -1.2336982F, 0.253650674F, -0.0208105152F, 0.000858134467F);
      const Floats r =
          hn::Xor(radius(load_bits(group + i)), hn::BitCast(d, hn::ShiftLeft<31>(turn)));
      hn::StoreU(hn::Mul(r, cosine), d, group + i);
      hn::StoreU(hn::Mul(r, sine), d, group + kPairs + i);
    }
  }
}

void uniforms(std::uint64_t key, std::size_t first, float* out, std::size_t count) {
  const FloatTag d;
  fill_bits(key, first, out, count);
  for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
    const Floats step = as_signed(hn::ShiftRight<9>(load_bits(out + i)));
    hn::StoreU(hn::MulAdd(step, hn::Set(d, 0x1p-23F), hn::Set(d, 0x1p-24F)), d, out + i);
  }
}

}  // namespace
}  // namespace sigmaray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sigmaray {

HWY_EXPORT(normals);
HWY_EXPORT(uniforms);

void draw_normals(std::uint64_t key, std::size_t first, std::span<float> out) {
  HWY_ASSERT(first % kTrialMultiple == 0 && out.size() % kTrialMultiple == 0);
  HWY_DYNAMIC_DISPATCH(normals)(key, first, out.data(), out.size());
}

void draw_uniforms(std::uint64_t key, std::size_t first, std::span<float> out) {
  HWY_ASSERT(first % kTrialMultiple == 0 && out.size() % kTrialMultiple == 0);
  HWY_DYNAMIC_DISPATCH(uniforms)(key, first, out.data(), out.size());
}

}  // namespace sigmaray
#endif
