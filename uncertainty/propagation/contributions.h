// What each source of error contributes to a quantity, as a standard uncertainty: each of its draws
// is moved by ±1, and the root-mean-square changes add in quadrature.
//
// Assumes: independent draws, and linearised fits.
// Valid: for a linear quantity. For any other, the squares need not add up to u², which comes from
//   the trials.
// Source: our own; test suites Propagation and Budget.
#pragma once

#include <string_view>
#include <vector>

#include "uncertainty/estimate.h"
#include "uncertainty/propagation/influences.h"

namespace sigmaray {

// Leaves out a form value's repeating sources, whose joint effect only the trials can tell.
std::vector<Contribution> contributions(const Problem& problem, const Influences& influences,
                                        const Quantity& quantity);

// Adds in quadrature to the source's entry.
void add_contribution(std::vector<Contribution>& budget, ErrorSource source, double u,
                      std::string_view term = {});

}  // namespace sigmaray
