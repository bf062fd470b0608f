// A value with its uncertainty.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/error_source.h"

namespace sigmaray {

// Absolute limits; one may be missing.
struct Tolerance {
  std::optional<double> lower;
  std::optional<double> upper;
};

enum class IntervalKind { kQuantile, kShortest, kFactor };

struct IntervalRule {
  IntervalKind kind = IntervalKind::kQuantile;
  std::optional<double> k;  // kFactor: by default that of a normal distribution
  // Repeat the trials until this many digits of u are stable (JCGM 101, 7.9), or `max_trials`.
  std::optional<int> stable_digits;
  int max_trials = 10'000'000;
};

struct Contribution {
  ErrorSource source = ErrorSource::kRepeatability;
  double u = 0;
  std::string term;  // the name of a plan's term

  std::string name() const { return term.empty() ? std::string(name_of(source)) : term; }
};

// Of the trials' values, in equal classes; the few beyond four standard deviations are left out.
struct TrialHistogram {
  double from = 0;
  double to = 0;
  std::vector<int> counts;  // empty where the trials do not vary
};

struct Estimate {
  double value = 0;
  double u_repeat = 0;  // the scatter that repeating the measurement would show
  double u = 0;         // of the whole budget
  double expanded = 0;  // U: the longer side of the interval
  double k = 0;         // U / u
  double coverage = 0;
  double lower = 0;  // the coverage interval
  double upper = 0;
  bool symmetric = true;             // the interval is value ± U
  std::vector<Contribution> budget;  // largest first
  std::optional<double> conformity;  // the probability that the true value is within tolerance
  TrialHistogram histogram;
};

}  // namespace sigmaray
