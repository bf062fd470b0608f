// A value with its uncertainty.
#pragma once

#include <string>
#include <vector>

namespace sigmaray {

struct Contribution {
  std::string source;
  double u = 0;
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
};

}  // namespace sigmaray
