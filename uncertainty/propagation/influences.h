// A problem in terms of independent draws of unit variance: what each does to points and fits.
//
// Assumes: a point's shifts add up, and different errors are independent. Only a scatter's shared
//   pixels correlate its points.
// Valid: for the points, at any size; for the fits, as far as LinearisedFit is.
// Source: our own; test suite Propagation.
#pragma once

#include <vector>

#include "uncertainty/propagation/linearised_fit.h"
#include "uncertainty/propagation/problem.h"

namespace sigmaray {

struct Draw {
  ErrorSource source = ErrorSource::kRepeatability;
  bool repeats = false;
  Distribution distribution = Distribution::kNormal;
  std::uint64_t key = 0;  // of its random stream
};

struct PointShift {
  std::uint32_t draw = 0;
  Vec2 shift;
};

struct FitShift {
  std::uint32_t draw = 0;
  ShapeChange change{};
};

struct ElementInfluences {
  LinearisedFit refit;
  std::vector<FitShift> shifts;  // in order of draw
  // Where a form value is asked: the residuals with as much noise taken out as can be told apart.
  std::vector<double> clean_residuals;
};

struct Influences {
  explicit Influences(const Problem& problem);

  std::vector<Draw> draws;
  std::vector<std::vector<PointShift>> points;
  std::vector<ElementInfluences> elements;

  // What one draw does to an element's residuals.
  std::vector<double> residual_shifts(const FittedElement& element, const LinearisedFit& refit,
                                      const FitShift& fit_shift) const;

 private:
  void add(const Scatter& scatter, std::uint64_t key);
  void add(const CommonError& error, std::uint64_t key);
};

}  // namespace sigmaray
