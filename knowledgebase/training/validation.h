// How well a kind of model predicts sessions that it was not trained on, from single frames.
//
// Assumes: independent sessions, so none may repeat another's frames, and normal scatter.
// Valid: from two sessions on, and for set-ups that differ no more than they do. The error is never
//   given as less than 3 %.
// Source: cross-validation by sessions, with scores of our own; test suite Train.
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

// Holds out each session in turn, or one of eight groups of them.
Validation validate(std::string_view kind, Sessions sessions);

// What the model clearly leaves unexplained of the elements' scatter in these sessions, as a
// multiple of its prediction that adds to it in quadrature; 0 for a model that suits them.
double shortfall(const Model& model, Sessions sessions);

}  // namespace sigmaray
