#include <fmt/core.h>

#include <algorithm>

#include "budget/report.h"
#include "report/raster/chart.h"
#include "report/raster/style.h"
#include "report/text/rounding.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMaxBars = 15;
constexpr int kWidth = 960;
constexpr int kRowHeight = 34;
constexpr double kTextSize = 15;
constexpr double kMaxLabelWidth = 220;

struct ParetoBar {
  std::string label;
  double percent = 0;
  double running = 0;
};

std::vector<ParetoBar> bars_of(const BudgetResult& result) {
  std::vector<ParetoBar> bars;
  double running = 0;
  for (const BudgetRow& row : result.rows) {
    if (row.contribution == 0 && !bars.empty()) continue;
    running += 100 * row.share;
    if (bars.size() < kMaxBars) {
      bars.push_back({shortened(row.name, kMaxLabelWidth, kTextSize), 100 * row.share, running});
    } else {
      bars.back() = {"all others", bars.back().percent + 100 * row.share, running};
    }
  }
  return bars;
}

// Correlations can take shares below 0 and their sum above 100 on the way.
Axis percent_axis(const std::vector<ParetoBar>& bars) {
  Axis axis{.to = 100, .title = "Share of the variance (bars) and its running sum (line), in %"};
  for (const ParetoBar& bar : bars) {
    axis.from = std::min(axis.from, bar.percent);
    axis.to = std::max(axis.to, bar.running);
  }
  const double step = 20 * std::ceil((axis.to - axis.from) / 150);
  for (int i = static_cast<int>(std::ceil(axis.from / step)); i * step <= axis.to; ++i) {
    axis.ticks.push_back({i * step, fmt::format("{:g}", i * step)});
  }
  return axis;
}

}  // namespace

Raster draw_pareto_chart(const Budget& budget, const BudgetResult& result) {
  using overlay::kFaintInk, overlay::kFit, overlay::kInk, overlay::kPaper, overlay::kRay;
  const std::vector<ParetoBar> bars = bars_of(result);
  std::vector<std::string> labels;
  double label_width = 0;
  for (const ParetoBar& bar : bars) {
    labels.push_back(bar.label);
    label_width = std::max(label_width, text_width(bar.label, kTextSize));
  }
  const Box box{static_cast<int>(label_width) + 32, 84, kWidth - 110,
                84 + kRowHeight * static_cast<int>(bars.size())};
  const Chart chart{box, percent_axis(bars), category_axis(labels)};
  Canvas canvas(kWidth, box.bottom + 64, kPaper);
  const std::string& title = budget.title.empty() ? budget.source : budget.title;
  canvas.text({24, 28}, shortened(title, kWidth - 48, 20), {20, kInk});
  canvas.text({24, 56},
              fmt::format("GUM: {}, k = {:.2f}     Monte Carlo: {}",
                          format_value(result.gum.value, result.gum.expanded, budget.unit),
                          result.gum.k, monte_carlo_statement(budget, result.monte_carlo)),
              {kTextSize, kFaintInk});
  chart.draw_axes(canvas, kTextSize);

  std::vector<Vec2> sums;
  for (const ParetoBar& bar : bars) {
    const auto row = static_cast<double>(sums.size());
    const Vec2 from = chart.at(std::min(0.0, bar.percent), row - 0.32);
    const Vec2 to = chart.at(std::max(0.0, bar.percent), row + 0.32);
    canvas.fill({static_cast<int>(from.x), static_cast<int>(from.y), static_cast<int>(to.x),
                 static_cast<int>(to.y)},
                kRay);
    sums.push_back(chart.at(bar.running, row));
    canvas.text({kWidth - 24, sums.back().y}, format_decimals(bar.percent, 1) + " %",
                {kTextSize, kInk, Anchor::kRight});
  }
  canvas.polyline(sums, 2, kFit);
  for (const Vec2 sum : sums) overlay::mark_point(canvas, sum, 4, kFit);
  return std::move(canvas).take();
}

}  // namespace sigmaray
