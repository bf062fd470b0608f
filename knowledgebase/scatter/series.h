// The scatter of one number over frames, and how much of it is slow.
//
// Assumes: frames in order and about evenly spaced in time.
// Valid: from two frames on. Ten frames show only a correlation above 0.7, and 40 one above 0.4.
// Source: von Neumann's ratio of successive differences (1941); test suite Scatter.
#pragma once

#include <cstddef>
#include <span>

namespace sigmaray {

struct SeriesSums {
  double freedom = 0;
  double squares = 0;       // about each stretch's mean
  double step_squares = 0;  // of the differences between successive frames

  SeriesSums() = default;
  // Each of `cuts` starts a stretch with a mean of its own. NaN is passed over.
  SeriesSums(std::span<const double> values, std::span<const std::size_t> cuts);

  void add(const SeriesSums& other);
  double variance() const { return freedom > 0 ? squares / freedom : 0; }

  // Between successive frames; 0 where it is negative or may be chance.
  double correlation() const;
};

}  // namespace sigmaray
