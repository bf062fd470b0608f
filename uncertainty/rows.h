// Vector arithmetic on a block of trials. A row holds one number for each of the block's trials;
// `width` is their count, a multiple of kTrialMultiple.
#pragma once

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

}  // namespace sigmaray
