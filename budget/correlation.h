// Inputs that vary together.
#pragma once

#include <optional>
#include <vector>

#include "budget/budget.h"

namespace sigmaray {

// The lower triangle L with L·Lᵀ = matrix; none if no such correlations can exist. Takes r = ±1.
std::optional<SquareMatrix> correlation_root(const SquareMatrix& matrix);

// Inputs that correlations link, directly or not. An independent input is a group of its own.
struct InputGroup {
  std::vector<std::size_t> members;
  SquareMatrix root;  // mixes normal draws so that, in their shapes, they have the stated r
};

// Of the inputs that vary. Throws SettingsError where the trials cannot have a stated correlation.
std::vector<InputGroup> input_groups(const Budget& budget);

}  // namespace sigmaray
