// The inputs' deviations from their values in the Monte Carlo trials.
#pragma once

#include <span>
#include <vector>

#include "budget/correlation.h"
#include "budget/expansion.h"

namespace sigmaray {

// Fills the blocks of the inputs that vary, for the trials from `first` on. An input's stream
// follows from the seed and its name alone.
void draw_inputs(const Budget& budget, std::span<const InputGroup> groups, std::size_t first,
                 std::vector<TrialBlock>& blocks);

}  // namespace sigmaray
