// How well a kind of model predicts sessions that it was not trained on, from single frames.
#pragma once

#include <string_view>
#include <vector>

#include "knowledgebase/training/model_fit.h"

namespace sigmaray {

struct ScatterPair {
  double predicted_px = 0;
  double observed_px = 0;
};

struct Validation {
  std::string_view kind;
  // Means of |predicted / observed - 1|; elements are their places, sizes and directions.
  double point_miss = 0;
  double element_miss = 0;
  // The root mean square of log(predicted / observed), points and elements counting alike.
  double score = 0;
  // That of the elements alone, less what the number of frames explains.
  double error = 0;
  std::vector<ScatterPair> points;  // a few hundred at most, for a plot
};

// Holds out each session in turn, or one of eight groups of them. Needs two sessions.
Validation validate(std::string_view kind, Sessions sessions);

// What the model clearly leaves unexplained of the elements' scatter in these sessions, as a
// multiple of its prediction that adds to it in quadrature; 0 for a model that suits them.
double shortfall(const Model& model, Sessions sessions);

}  // namespace sigmaray
