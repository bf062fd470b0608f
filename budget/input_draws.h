// The inputs' deviations from their values in the Monte Carlo trials.
//
// Assumes: a normal input with finite degrees of freedom is value + u·t, which scatters more than
//   u. Other shapes are drawn as they are, whatever their degrees of freedom.
// Valid: for the groups of input_groups(), and a `first` that is a multiple of kTrialMultiple.
// Source: JCGM 101, 6.4.9, with gamma draws by Marsaglia and Tsang (2000); test suite Budget.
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
