// Flat blocks of 5 x 5 pixels, with the mean of each of the four sites of a 2 x 2 pattern.
//
// Assumes: light that is level or slopes evenly; all four sites are centred on the block's middle.
// Valid: for images of five pixels a side or more; smaller ones give none.
// Source: our own; test suite ColourMosaic.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/image.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

// In stored values. Sites are numbered x % 2 + 2 * (y % 2).
struct SiteBlock {
  std::array<double, 4> means{};
  std::array<int, 4> ranges{};
  std::array<int, 4> highest{};
  double level = 0;  // the mean of the four

  double spread() const;
};

// Over the whole image, and on both sides of the elements.
std::vector<SiteBlock> flat_blocks(const ImageView& image, std::span<const ElementPlan> elements);

}  // namespace sigmaray
