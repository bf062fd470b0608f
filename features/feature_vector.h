// The image features of one ray: Table 5.1 of Weißensee (2011), and the edge's blur. Grey values
// are on the 0..255 scale. "Left" is the dark side of the edge, so features do not depend on
// polarity.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace sigmaray {

// Raised whenever a definition changes, as stored sessions and models depend on them.
constexpr int kFeatureVersion = 1;

// clang-format off
enum class Feature : std::size_t {
  kUMcm, kGwU, kGwO, kGwM, kKGlob, kHMaxU, kGwMaxU, kHMaxO, kGwMaxO, kHMU, kHMO, kDeltaSp,
  kSpU, kSpO, kGwSpMin, kGwSpMax, kKSp, kFL, kFR, kAPixel, kAPixelL, kAPixelR, kKAbsL, kKAbsR,
  kKk, kKM, kSL, kSR, kGwMeanL, kGwMeanR, kIM, kDeltaStep, kNs, kAR, kSNorm, kBlur,
};

constexpr auto kFeatureNames = std::to_array<std::string_view>({
  "u_mcm", "gw_u", "gw_o", "gw_m", "k_glob", "h_max_u", "gw_max_u", "h_max_o", "gw_max_o", "h_m_u",
  "h_m_o", "delta_sp", "sp_u", "sp_o", "gw_sp_min", "gw_sp_max", "k_sp", "f_l", "f_r", "a_pixel",
  "a_pixel_l", "a_pixel_r", "k_abs_l", "k_abs_r", "kk", "k_m", "s_l", "s_r", "gw_mean_l",
  "gw_mean_r", "i_m", "delta_step", "ns", "a_r", "s_norm", "blur",
});
// clang-format on

constexpr std::size_t kFeatureCount = kFeatureNames.size();
static_assert(kFeatureCount == static_cast<std::size_t>(Feature::kBlur) + 1);

// u_mcm and blur are in pixels.
struct FeatureVector {
  std::array<double, kFeatureCount> values{};

  double& operator[](Feature feature) { return values[static_cast<std::size_t>(feature)]; }
  double operator[](Feature feature) const { return values[static_cast<std::size_t>(feature)]; }
};

}  // namespace sigmaray
