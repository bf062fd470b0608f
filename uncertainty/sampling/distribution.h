// The shapes that an error's distribution can have.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace sigmaray {

enum class Distribution { kNormal, kRectangular, kTriangular, kUShaped, kTwoPoint };

inline constexpr auto kDistributionNames = std::to_array<std::string_view>(
    {"normal", "rectangular", "triangular", "u-shaped", "two-point"});

// The half-width over the standard deviation; for the normal, the customary 2.
double limit_per_u(Distribution distribution);

// Draws of mean 0 and variance 1, under the rules of draw_normals().
void draw(Distribution distribution, std::uint64_t key, std::size_t first, std::span<float> out);

// The draw below which this share of all lie. Not for the normal.
double bounded_quantile(Distribution distribution, double share);

// The k for which ±k standard deviations of a normal distribution hold this share.
double normal_coverage_factor(double coverage);

}  // namespace sigmaray
