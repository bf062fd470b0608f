// The charts of the printed reports.
#pragma once

#include <string_view>

#include "inspection/result.h"
#include "report/html/page.h"
#include "report/measurement/batch_summary.h"
#include "uncertainty/sampling/quantiles.h"

namespace sigmaray::html {

// The coverage interval against the limits and their guard bands. A far value becomes an arrow.
Html tolerance_bar(const Estimate& estimate, const Tolerance& tolerance, Tone tone,
                   DecisionRule rule = DecisionRule::kInterval);

Html share_bar(double share);

// With the coverage interval `covered` marked.
Html histogram_chart(const TrialHistogram& trials, Interval covered, std::string_view title,
                     Vec2 size);

// Empty where nothing was measured.
Html trend_chart(const CharacteristicSeries& series, const BatchSummary& batch);

// The elements' edge profiles with their key; of many, those with the least sure edges.
Html profile_cards(const Result& result);

// Given points with their fits, to scale, as a figure.
Html points_figure(const Result& result);

}  // namespace sigmaray::html
