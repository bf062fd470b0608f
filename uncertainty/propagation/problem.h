// What the second Monte Carlo stage works on: fitted points, what moves them, and what is asked.
// All lengths share one unit. Every shift is that of one standard deviation.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "features/footprint.h"
#include "geometry/characteristic.h"
#include "uncertainty/estimate.h"
#include "uncertainty/sampling/distribution.h"

namespace sigmaray {

struct FittedElement {
  Shape fit;
  std::size_t first = 0;  // its stretch of Problem::points
  std::size_t count = 0;
  std::vector<double> weights;  // of its points in the fit; empty where all are 1
};

// A normal error drawn for each point. It changes from one measurement to the next.
struct Scatter {
  ErrorSource source = ErrorSource::kRepeatability;
  std::vector<Vec2> shifts;  // one a point
  SharedNoise shared;        // empty for independent points
};

// An error drawn once a trial, which moves a stretch of points together.
struct CommonError {
  ErrorSource source = ErrorSource::kRepeatability;
  bool repeats = false;  // it changes from one measurement to the next
  std::size_t first = 0;
  std::vector<Vec2> shifts;
  Distribution distribution = Distribution::kNormal;
};

// An error of one quantity's value itself, drawn once a trial.
struct AddedError {
  ErrorSource source = ErrorSource::kPlanTerm;
  double u = 0;
  Distribution distribution = Distribution::kNormal;
  double relative_u = 0;  // as a share of the value; adds to `u`
  bool repeats = false;   // it changes from one measurement to the next
  std::string term;       // the name of a plan's term
};

// What brings a quantity's u_repeat in line with the scatter that it was seen to have.
struct Adjustment {
  double share = 1;  // of the errors that repeat, which is kept
  AddedError added;
};
// Where it keeps less than all, it lowers the budget's rows to match.
using Adjust = std::function<Adjustment(double u_repeat, std::vector<Contribution>& budget)>;

struct Quantity {
  std::vector<std::size_t> operands;  // into Problem::elements
  // Either a function of the operands' shapes, or a value of the one operand's residuals: a form
  // value, or the diameter or radius of a touching circle.
  std::function<double(std::span<const Shape>)> of_shapes;
  std::optional<CharacteristicKind> form;
  Method method = Method::kLeastSquares;
  // Where the function folds back, as a distance does at 0.
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();

  std::vector<AddedError> added;
  double bias = 0;  // known, and left in the value
  std::optional<Tolerance> tolerance;
  Adjust adjust;  // may be empty
};

struct Problem {
  std::vector<Vec2> points;
  std::vector<FittedElement> elements;
  std::vector<Scatter> scatters;
  std::vector<CommonError> common;
  std::vector<Quantity> quantities;
  double model_error = 0;  // the relative uncertainty of all that repeats
  double coverage = 0.95;
  int trials = 10000;
  std::uint64_t seed = 1;
  IntervalRule rule;

  std::span<const Vec2> points_of(const FittedElement& element) const {
    return std::span(points).subspan(element.first, element.count);
  }
};

// A characteristic of one or two elements.
Quantity quantity_of(CharacteristicKind kind, std::vector<std::size_t> operands,
                     Method method = Method::kLeastSquares);

}  // namespace sigmaray
