// The standard normal distribution and its density, from a table: the edge fits spend most of their
// time here.
//
// Assumes: an absolute error of 1e-8 will do; far tails have no relative accuracy.
// Valid: for |z| < 6. Beyond, the density is 0 and the share below is 0 or 1.
// Source: Taylor's series about the nearest entry; test suite Normal.
#pragma once

namespace sigmaray {

struct Normal {
  double below = 0;
  double density = 0;
};

Normal normal_at(double z);

}  // namespace sigmaray
