// The standard normal distribution from a table, good to 1e-8: the edge fits spend most of their
// time here.
#pragma once

namespace sigmaray {

struct Normal {
  double below = 0;
  double density = 0;
};

Normal normal_at(double z);

}  // namespace sigmaray
