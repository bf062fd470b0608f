// Intervals against the truth. Any interval covers if it is wide enough, so both are watched.
#pragma once

#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/figure.h"
#include "uncertainty/estimate.h"

namespace sigmaray::test {

class IntervalTally {
 public:
  void add(const Estimate& estimate, double truth) {
    ++count_;
    covered_ += estimate.lower <= truth + 1e-9 && truth <= estimate.upper ? 1 : 0;
    half_widths_ += (estimate.upper - estimate.lower) / 2;
    squares_ += (estimate.value - truth) * (estimate.value - truth);
  }

  // An exact 95 % interval of normal errors reaches 1.96 times their root mean square to either
  // side. The allowances near 0 and for form may add half of that.
  void expect(const std::string& name, double least_share) const {
    EXPECT_GE(figure(name + ", covered", covered_ / count_), least_share);
    EXPECT_LE(figure(name + ", half width over error",
                     half_widths_ / count_ / std::sqrt(squares_ / count_)),
              1.5 * 1.96);
  }

 private:
  double count_ = 0;
  double covered_ = 0;
  double half_widths_ = 0;
  double squares_ = 0;
};

}  // namespace sigmaray::test
