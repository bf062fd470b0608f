// Bumps on the verge of being outliers, which are left out of some frames and stay in others.
#pragma once

#include <string_view>
#include <vector>

namespace sigmaray {

struct ElementResult;
struct CharacteristicPlan;

struct Borderline {
  std::vector<int> rays;  // the peak first
  double variance = 0;    // p·(1 - p), where it stays with the probability p
};

// How much they make a form value, or the size of a touching circle, scatter.
double borderline_sd(const ElementResult& element, const CharacteristicPlan& wanted);

}  // namespace sigmaray
