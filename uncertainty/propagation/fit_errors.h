// Errors that act on a fit as if its points scattered, without roughening its residuals.
#pragma once

#include "uncertainty/propagation/problem.h"

namespace sigmaray {

// Adds up to three common errors, which together move the element's fit as independent errors of
// `sd` across the contour would.
void add_fit_errors(Problem& problem, const FittedElement& element, ErrorSource source,
                    bool repeats, double sd);

}  // namespace sigmaray
