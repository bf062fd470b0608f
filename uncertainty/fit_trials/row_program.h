// A list of steps, each of which fills one row of a block of trials from earlier rows.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "uncertainty/fit_trials/rows.h"

namespace sigmaray {

struct Block {
  float* rows = nullptr;
  std::size_t width = 0;
  std::size_t first_trial = 0;

  std::span<float> row(std::uint32_t index) const { return {rows + index * width, width}; }
};

class RowProgram {
 public:
  using Step = std::function<void(const Block& block, std::span<float> out)>;

  // Both return the new row. Rows are numbered in the order they are added.
  std::uint32_t add(Step step) {
    steps_.push_back(std::move(step));
    return size() - 1;
  }
  std::uint32_t add_sum(std::vector<RowTerm> terms, double constant = 0) {
    return add([terms = std::move(terms), constant](const Block& block, std::span<float> out) {
      combine_rows(block.rows, block.width, terms, static_cast<float>(constant), out.data());
    });
  }

  std::uint32_t size() const { return static_cast<std::uint32_t>(steps_.size()); }

  // The block lives in `memory`, which is only ever enlarged.
  Block run(std::size_t first_trial, std::size_t width, std::vector<float>& memory) const;

 private:
  std::vector<Step> steps_;
};

}  // namespace sigmaray
