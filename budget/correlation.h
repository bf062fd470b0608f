// Inputs that vary together: the mix of normal draws that gives them their stated correlations once
// each is turned into its shape.
//
// Assumes: a normal copula, as a correlation alone does not fix a joint distribution.
// Valid: for an r that the two shapes can reach, and for a t input only beside one of the same
//   degrees of freedom. Otherwise, or where no such mix exists, SettingsError is thrown.
// Source: Mehler's formula to 120 terms, and a symmetric root; test suite Budget.
#pragma once

#include <optional>
#include <vector>

#include "budget/budget.h"

namespace sigmaray {

// The symmetric R with R·R = matrix; none if no such correlations can exist. Takes r = ±1.
std::optional<SquareMatrix> correlation_root(const SquareMatrix& matrix);

// Inputs that correlations link, directly or not. An independent input is a group of its own.
struct InputGroup {
  std::vector<std::size_t> members;
  SquareMatrix root;  // mixes normal draws so that, in their shapes, they have the stated r
};

// Of the inputs that vary.
std::vector<InputGroup> input_groups(const Budget& budget);

}  // namespace sigmaray
