#include "uncertainty/risk.h"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <vector>

#include "core/error.h"

namespace sigmaray {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr int kReach = 40;  // standard deviations; the density beyond underflows
constexpr double kLargest = 1e100;

void check(Limits limits, const char* what) {
  if (!(limits.lower < limits.upper)) {
    throw SettingsError("the lower {} limit must be below the upper one", what);
  }
}

void check(const SortingTask& task) {
  if (!(task.process_sd >= 1 / kLargest)) {
    throw SettingsError("the process's standard deviation must be above 0 (at least 1e-100)");
  }
  if (!(task.u >= 0)) throw SettingsError("u must be 0 or more");
  check(task.tolerance, "tolerance");
  check(task.acceptance, "acceptance");
  if (std::isinf(task.tolerance.lower) && std::isinf(task.tolerance.upper)) {
    throw SettingsError("at least one tolerance limit must be finite");
  }
  for (const double number : {task.process_mean, task.process_sd, task.u, task.tolerance.lower,
                              task.tolerance.upper, task.acceptance.lower, task.acceptance.upper}) {
    if (std::isfinite(number) && std::abs(number) > kLargest) {
      throw SettingsError("{} is out of range; the most is {}", number, kLargest);
    }
  }
}

void check(const SortingTask& task, double target) {
  check(task);
  if (!(target > 0 && target < 1)) {
    throw SettingsError("the target risk must be a probability above 0 and below 1, such as 0.001");
  }
}

// The share of a normal distribution within `limits`, without cancellation in the tails.
double share(Limits limits, double mean, double sd) {
  if (!(limits.lower < limits.upper)) return 0;
  const double from = (limits.lower - mean) / sd / std::numbers::sqrt2;
  const double to = (limits.upper - mean) / sd / std::numbers::sqrt2;
  if (from > 1) return (std::erfc(from) - std::erfc(to)) / 2;
  if (to < -1) return (std::erfc(-to) - std::erfc(-from)) / 2;
  return (std::erf(to) - std::erf(from)) / 2;
}

Limits below(Limits limits) { return {-kInfinity, limits.lower}; }
Limits above(Limits limits) { return {limits.upper, kInfinity}; }

// The share of parts with their true value in `truth` and their measured value in `reading`.
// Lengths are counted from `origin`, the limit that matters, so that a tiny u keeps its digits.
double joint(const SortingTask& task, Limits truth, Limits reading, double origin) {
  const double sd = task.process_sd;
  if (task.u == 0) {
    return share({std::max(truth.lower, reading.lower), std::min(truth.upper, reading.upper)},
                 task.process_mean, sd);
  }
  if (std::abs(origin - task.process_mean) > kReach * sd) origin = task.process_mean;
  const double mean = task.process_mean - origin;
  reading = {reading.lower - origin, reading.upper - origin};
  const double from = std::max(truth.lower - origin, mean - kReach * sd);
  const double to = std::min(truth.upper - origin, mean + kReach * sd);
  if (!(from < to)) return 0;

  // Panels on both scales, so that each factor is smooth within every one.
  std::vector<double> cuts{from, to};
  for (int i = -kReach; i <= kReach; i += 2) {
    for (const double cut :
         {mean + i * sd, reading.lower + i * task.u, reading.upper + i * task.u}) {
      if (cut > from && cut < to) cuts.push_back(cut);
    }
  }
  std::ranges::sort(cuts);
  const auto integrand = [&](double value) {
    const double z = (value - mean) / sd;
    return std::exp(-z * z / 2) / sd * share(reading, value, task.u);
  };
  double sum = 0;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    sum += boost::math::quadrature::gauss<double, 20>::integrate(integrand, cuts[i - 1], cuts[i]);
  }
  return std::min(1.0, sum / std::sqrt(2 * std::numbers::pi));
}

double consumer_risk(const SortingTask& task) {
  return joint(task, below(task.tolerance), task.acceptance, task.tolerance.lower) +
         joint(task, above(task.tolerance), task.acceptance, task.tolerance.upper);
}

double yield(const SortingTask& task) {
  return share(task.acceptance, task.process_mean, std::hypot(task.process_sd, task.u));
}

// Bisects to the last bit, and returns the side that meets the target.
template <typename Risk>
double crossing(const Risk& risk, double target, double meets, double exceeds) {
  while (true) {
    const double middle = std::midpoint(meets, exceeds);
    if (middle == meets || middle == exceeds) return meets;
    (risk(middle) <= target ? meets : exceeds) = middle;
  }
}

template <typename Risk>
double peak_between(const Risk& risk, double from, double to) {
  for (int i = 0; i < 40; ++i) {
    const double third = (to - from) / 3;
    if (risk(from + third) < risk(to - third)) {
      from += third;
    } else {
      to -= third;
    }
  }
  return from;
}

// From far below the task's shortest length to far above its longest.
Limits range_of_u(const SortingTask& task) {
  Limits lengths{task.process_sd, task.process_sd};
  const auto marks = {task.process_mean, task.tolerance.lower, task.tolerance.upper,
                      task.acceptance.lower, task.acceptance.upper};
  for (const double from : marks) {
    for (const double to : marks) {
      if (!(to > from) || std::isinf(to - from)) continue;
      lengths = {std::min(lengths.lower, to - from), std::max(lengths.upper, to - from)};
    }
  }
  return {std::max(lengths.lower * 1e-3, 1e-300), lengths.upper * 1e12};
}

}  // namespace

Risks risks_of(const SortingTask& task) {
  check(task);
  return {.consumer = consumer_risk(task),
          .producer = joint(task, task.tolerance, below(task.acceptance), task.acceptance.lower) +
                      joint(task, task.tolerance, above(task.acceptance), task.acceptance.upper),
          .nonconforming = share(below(task.tolerance), task.process_mean, task.process_sd) +
                           share(above(task.tolerance), task.process_mean, task.process_sd),
          .yield = yield(task)};
}

Limits narrowed(Limits limits, double guard_band) {
  return {limits.lower + guard_band, limits.upper - guard_band};
}

std::optional<double> guard_band_for(SortingTask task, double target) {
  task.acceptance = task.tolerance;
  check(task, target);
  const auto risk = [&task](double band) {
    task.acceptance = narrowed(task.tolerance, band);
    return consumer_risk(task);
  };
  if (risk(0) <= target) return 0.0;
  double enough = kReach * task.u;
  while (risk(enough) > target) enough *= 2;  // where a limit's rounding swallows the band
  const double band = crossing(risk, target, enough, 0);
  task.acceptance = narrowed(task.tolerance, band);
  return yield(task) > 0 ? std::optional(band) : std::nullopt;
}

// The risk falls again once u is so large that few parts are accepted at all, so this walks
// upwards.
std::optional<double> largest_u_for(SortingTask task, double target) {
  constexpr double kStep = 1.25;
  task.u = 0;
  check(task, target);
  const auto risk = [&task](double u) {
    task.u = u;
    return consumer_risk(task);
  };
  double last = risk(0);
  if (last > target) return std::nullopt;
  const Limits range = range_of_u(task);
  bool rising = false;
  double before = 0;
  double u = range.lower;
  while (u < range.upper) {
    const double here = risk(u);
    if (here > target) return crossing(risk, target, before, u);
    if (rising && here <= last) {  // the peak between the steps may still cross
      const double peak = peak_between(risk, before / kStep, u);
      if (risk(peak) > target) return crossing(risk, target, before / kStep, peak);
    }
    rising = here > last * (1 + 1e-12);
    last = here;
    before = u;
    u *= kStep;
  }
  return kInfinity;
}

}  // namespace sigmaray
