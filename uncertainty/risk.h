// The risks of sorting parts by a measurement, as integrals over true and measured values.
//
// Assumes: a normal process, and a normal, unbiased measurement error that is independent of it.
// Valid: for u ≥ 0, a process_sd from 1e-100, finite numbers up to 1e100, limits in order and at
//   least one finite tolerance limit. Otherwise SettingsError is thrown.
// Source: JCGM 106, clause 9; the largest u after Weißensee 2011, §7.3. Test suite Risk.
#pragma once

#include <optional>

namespace sigmaray {

// An open side is infinite.
struct Limits {
  double lower = 0;
  double upper = 0;
};

struct SortingTask {
  double process_mean = 0;
  double process_sd = 0;
  double u = 0;
  Limits tolerance;
  Limits acceptance;
};

// Shares of all parts made.
struct Risks {
  double consumer = 0;  // nonconforming and accepted
  double producer = 0;  // conforming and rejected
  double nonconforming = 0;
  double yield = 0;  // accepted
};

Risks risks_of(const SortingTask& task);

Limits narrowed(Limits limits, double guard_band);

// The least narrowing of the tolerance, 0 or more, that keeps the consumer's risk within `target`.
// Empty if no part would be accepted then. Ignores the task's acceptance limits.
std::optional<double> guard_band_for(SortingTask task, double target);

// The u up to which the consumer's risk stays within `target`: infinite if it always does, empty if
// even u = 0 exceeds it. Ignores the task's u.
std::optional<double> largest_u_for(SortingTask task, double target);

}  // namespace sigmaray
