// U from repeated measurements of a calibrated part, beside the stated U. k is 2, or the normal
// factor of the coverage if that is larger.
//
// Assumes: independent measurements, of a part like those that U is to serve.
// Valid: for the conditions that the frames span, and from 20 on; fewer get a warning.
// Source: ISO 15530-3, in the form of Weißensee 2011, §2.3.1; test suite Verify.
#pragma once

#include <map>
#include <string>

#include "core/diagnostics.h"
#include "uncertainty/estimate.h"

namespace sigmaray {

struct Reference {
  double value = 0;
  double u = 0;            // of its calibration
  double u_workpiece = 0;  // from differences between the parts that U is to serve
};

using References = std::map<std::string, Reference>;  // by the characteristic's name

struct ReferenceCheck {
  Reference reference;
  int frames = 0;
  double bias = 0;  // the mean less the reference
  double sd = 0;
  double k = 0;
  double expanded = 0;         // k·√(u² + sd² + u_workpiece²) + |bias|
  double stated_expanded = 0;  // the mean of the frames' own U
  int frames_held = 0;         // whose interval holds the reference
  bool held = false;           // as often as the coverage promises, chance allowed for

  Diagnostics diagnostics(const std::string& name) const;
};

class ReferenceSeries {
 public:
  explicit ReferenceSeries(const Reference& reference) : reference_(reference) {}

  void add(const Estimate& estimate);

  // From the mean and standard deviation of the values added.
  ReferenceCheck check(double mean, double sd) const;

 private:
  Reference reference_;
  int frames_ = 0;
  int held_ = 0;
  double sum_expanded_ = 0;
  double coverage_ = 0;
};

}  // namespace sigmaray
