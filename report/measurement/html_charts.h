// The charts of the printed reports.
#pragma once

#include <string_view>
#include <vector>

#include "inspection/result.h"
#include "report/html/page.h"
#include "report/measurement/batch_summary.h"

namespace sigmaray::html {

// The coverage interval against the limits and their guard bands. A far value becomes an arrow.
Html tolerance_bar(const Estimate& estimate, const Tolerance& tolerance, Tone tone);

Html share_bar(double share);

// Equal classes from `from` to `to`, with the coverage interval from `lower` to `upper` marked.
struct Distribution {
  double from = 0;
  double to = 0;
  std::vector<double> counts;
  double lower = 0;
  double upper = 0;
};
Html histogram_chart(const Distribution& trials, std::string_view title, Vec2 size);

// Empty where nothing was measured.
Html trend_chart(const CharacteristicSeries& series, const BatchSummary& batch);

// Given points with their fits, to scale, as a figure.
Html points_figure(const Result& result);

}  // namespace sigmaray::html
