// A verification as a picture.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/raster/chart.h"
#include "report/raster/style.h"
#include "report/studies/verification_report.h"
#include "report/text/rounding.h"

namespace sigmaray {
namespace {

using overlay::kFaintInk, overlay::kInk, overlay::kPaper;

constexpr int kWidth = 1400;
constexpr int kHeight = 760;
constexpr int kMargin = 32;
constexpr double kText = 16;
constexpr Box kPointsBox{110, 140, 610, 640};
constexpr Box kRatiosBox{850, 140, 1210, 640};
constexpr double kLabelWidth = 200;
constexpr std::size_t kMaxRows = 20;
constexpr Colour kBand{70, 150, 235, 44};

Colour colour_of(Agreement verdict) {
  constexpr Colour kGreen{20, 125, 75};
  constexpr Colour kBlue{30, 100, 200};
  constexpr std::array kColours{kGreen, kBlue, kFaintInk, overlay::kFailed};
  return kColours.at(static_cast<std::size_t>(verdict));
}

void widen(Interval& range, double value) {
  if (value > 0) range = {std::min(range.lower, value), std::max(range.upper, value)};
}

void caption(Canvas& canvas, double left, int line, const std::string& text) {
  canvas.text({left, kPointsBox.bottom + 76 + 1.4 * kText * line}, text, {kText - 2, kFaintInk});
}

// Where a right prediction puts the points.
void draw_band(Canvas& canvas, const Chart& chart, int frames) {
  const Interval spread = ratio_limits(1, frames);
  const double origin = chart.x.from;
  const int above = static_cast<int>(chart.box.bottom - chart.at(origin, origin / spread.lower).y);
  const int below = static_cast<int>(chart.at(origin, origin / spread.upper).y - chart.box.bottom);
  for (int x = chart.box.left; x < chart.box.right; ++x) {
    const int y = chart.box.bottom - (x - chart.box.left);
    canvas.fill({x, y - above, x + 1, y + below}, kBand);
  }
  canvas.line(chart.at(origin, origin), chart.at(chart.x.to, chart.x.to), 1.5, kFaintInk);
}

void draw_points(Canvas& canvas, const Verification& verification) {
  const PointSummary& summary = verification.points;
  if (summary.count == 0) {
    canvas.text({kPointsBox.left, kPointsBox.top}, "No point could be compared.", {kText, kInk});
    return;
  }
  std::vector<Comparison> points;
  Interval range{HUGE_VAL, 0};
  for (const VerifiedElement& element : verification.elements) {
    for (const VerifiedPoint& point : element.points) {
      points.push_back(point.scatter);
      widen(range, point.scatter.predicted);
      widen(range, point.scatter.observed);
    }
  }
  const std::string_view unit = symbol_of(verification.first.unit);
  const auto axis = [&](std::string_view what) {
    return log_axis(range.lower / 1.4, range.upper * 1.4,
                    fmt::format("{} scatter of a point ({})", what, unit));
  };
  const Chart chart{kPointsBox, axis("Observed"), axis("Predicted")};
  chart.draw_axes(canvas, kText);
  canvas.clip_to(chart.box);
  draw_band(canvas, chart, summary.frames);
  canvas.text({chart.box.left + kText, chart.box.top + 1.3 * kText}, "cautious",
              {kText, colour_of(Agreement::kCautious)});
  canvas.text({chart.box.right - kText, chart.box.bottom - 1.3 * kText}, "too small",
              {kText, colour_of(Agreement::kTooSmall), Anchor::kRight});
  for (const Comparison& point : points) {
    Colour colour = kInk;
    if (point.limits.upper < 1) colour = colour_of(Agreement::kTooSmall);
    if (point.limits.lower > 1) colour = colour_of(Agreement::kCautious);
    colour.alpha = 190;
    canvas.disc(chart.at(point.observed, point.predicted), points.size() > 300 ? 2 : 3.5, colour);
  }
  canvas.clip_to(canvas.bounds());
  caption(canvas, kPointsBox.left, 0,
          fmt::format("Band: where a right prediction puts {:.0f} % of the points.",
                      100 * kRatioConfidence));
  caption(canvas, kPointsBox.left, 1,
          fmt::format("Here {:.0f} % of {} points lie inside their limits.",
                      100 * summary.share_inside, summary.count));
}

// The gravest, where there are too many; then the points.
std::vector<VerifiedCharacteristic> rows_of(const Verification& verification) {
  std::vector<VerifiedCharacteristic> rows = verification.characteristics;
  if (rows.size() > kMaxRows) {
    std::ranges::stable_sort(rows, std::greater{}, &VerifiedCharacteristic::verdict);
    rows.resize(kMaxRows);
  }
  const PointSummary& points = verification.points;
  rows.push_back({.plan = {.name = "(all points)"},
                  .failure = points.count > 0 ? "" : "no points",
                  .scatter = {.ratio = points.median_ratio, .limits = points.limits},
                  .verdict = points.verdict});
  return rows;
}

void draw_ratios(Canvas& canvas, const Verification& verification) {
  const std::vector<VerifiedCharacteristic> rows = rows_of(verification);
  std::vector<std::string> labels;
  Interval range{0.55, 1.9};
  for (const VerifiedCharacteristic& row : rows) {
    labels.push_back(shortened(row.plan.name, kLabelWidth, kText));
    widen(range, row.scatter.limits.lower);
    widen(range, row.scatter.limits.upper);
  }
  Chart chart{kRatiosBox, log_axis(range.lower / 1.12, range.upper * 1.12, "Predicted / observed"),
              category_axis(labels)};
  const std::size_t all = verification.characteristics.size();
  chart.y.title = all > kMaxRows
                      ? fmt::format("The gravest {} of {} characteristics", kMaxRows, all)
                      : "Characteristics";
  chart.draw_axes(canvas, kText);
  const auto column = [&](double ratio) { return static_cast<int>(chart.at(ratio, 0).x); };
  for (const Interval band : {kPassRange, kPracticalMargin}) {
    canvas.fill({column(band.lower), chart.box.top, column(band.upper), chart.box.bottom}, kBand);
  }
  canvas.line(chart.at(1, chart.y.from), chart.at(1, chart.y.to), 1.5, kFaintInk);
  double place = 0;
  for (const auto& [plan, failure, scatter, verdict, reference] : rows) {
    const Colour colour = colour_of(verdict);
    std::string note = "not compared";
    if (failure.empty()) {
      canvas.line(chart.at(scatter.limits.lower, place), chart.at(scatter.limits.upper, place), 3,
                  colour);
      overlay::mark_point(canvas, chart.at(scatter.ratio, place), 6, colour);
      note = fmt::format("{}  {}", format_decimals(scatter.ratio, 2), name_of(verdict));
    }
    canvas.text(chart.at(chart.x.to, place++) + Vec2{kText, 0}, note, {kText, colour});
  }
  caption(canvas, kRatiosBox.left, 0,
          fmt::format("Bars: {:.0f} % confidence limits.", 100 * kRatioConfidence));
  caption(canvas, kRatiosBox.left, 1,
          "Bands: the practical margin, within the range needed to pass.");
}

}  // namespace

Raster draw_verification(const Verification& verification) {
  Canvas canvas(kWidth, kHeight, kPaper);
  canvas.text({kMargin, 38},
              fmt::format("Predicted against observed scatter in {} frames", verification.frames),
              {24, kInk});
  canvas.text({kWidth - kMargin, 38},
              fmt::format("{} edges, {} model", name_of(verification.first.criterion),
                          verification.first.model.kind),
              {kText, kFaintInk, Anchor::kRight});
  canvas.text({kMargin, 74}, "Verdict – " + verdict_sentence(verification.verdict),
              {18, colour_of(verification.verdict)});
  draw_points(canvas, verification);
  draw_ratios(canvas, verification);
  return std::move(canvas).take();
}

}  // namespace sigmaray
