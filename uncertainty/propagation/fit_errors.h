// Errors that act on a fit as if its points scattered, without roughening its residuals.
//
// Assumes: that scatter is normal and independent from point to point. Only its projection on the
//   fit's parameters then moves the fit, so one draw a parameter is enough.
// Valid: as far as LinearisedFit is. A point element, or an `sd` that is not positive, adds
//   nothing.
// Source: our own; test suite Budget.
#pragma once

#include "uncertainty/propagation/problem.h"

namespace sigmaray {

// Adds up to three common errors, which together move the element's fit as independent errors of
// `sd` across the contour would.
void add_fit_errors(Problem& problem, const FittedElement& element, ErrorSource source,
                    bool repeats, double sd);

// The same for errors that repeat and differ from point to point. Each of `pull_sds` is that of a
// point's weight times its residual.
void add_pull_errors(Problem& problem, const FittedElement& element, ErrorSource source,
                     std::span<const double> pull_sds);

}  // namespace sigmaray
