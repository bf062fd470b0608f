// Vector arithmetic on a block of trials. A row holds one number for each of the block's trials.
//
// Assumes: single precision will do, so rows hold draws, errors and residuals, never coordinates.
// Valid: where `width`, the count of trials, is a multiple of kTrialMultiple; this is not checked.
// Source: our own; the test suite Propagation runs it on every vector target.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace sigmaray {

struct RowTerm {
  std::uint32_t row = 0;
  float weight = 0;
};

// out = constant + the sum of weight * row.
void combine_rows(const float* rows, std::size_t width, std::span<const RowTerm> terms,
                  float constant, float* out);

// Each trial's largest less its smallest, and its root sum of squares, over `count` rows.
void range_of_rows(const float* rows, std::size_t width, std::size_t count, float* out);
void length_of_rows(const float* rows, std::size_t width, std::size_t count, float* out);

// For a few neighbouring trials: the rows that hold the highest and the lowest of
// row - slope_x * move_x - slope_y * move_y.
struct Extremes {
  static constexpr std::size_t kTrials = 16;
  std::array<float, kTrials> move_x{}, move_y{}, highest{}, lowest{};
};
// `slopes` has x and y for each row.
void extremes_of_rows(const float* rows, std::size_t width, std::span<const float> slopes,
                      Extremes& extremes);

}  // namespace sigmaray
