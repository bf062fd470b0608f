#include "uncertainty/fit_trials/envelope_trials.h"

#include <algorithm>
#include <bitset>

#include "uncertainty/fit_trials/rows.h"

namespace sigmaray {

double radius_share(const Quantity& quantity) {
  return is_form(quantity.form.value()) ? 0 : radii_in(*quantity.form);
}

double value_of_residuals(const Problem& problem, const Quantity& quantity,
                          std::span<const double> residuals) {
  const FittedElement& element = problem.elements[quantity.operands[0]];
  const CharacteristicKind kind = quantity.form.value();
  if (quantity.method == Method::kLeastSquares) {
    return evaluate_form(kind, element.fit.kind, residuals);
  }
  const std::vector<Vec2> slopes = slopes_of(element.fit, problem.points_of(element));
  MinimaxSimplex exchange(quantity.method, slopes);
  exchange.solve(residuals);
  return radii_in(kind) * exchange.value();
}

EnvelopeTrials::EnvelopeTrials(Method method, std::vector<Vec2> slopes,
                               std::span<const double> clean_residuals)
    : slopes_(std::move(slopes)),
      start_(method, slopes_),
      solvable_(start_.solve(clean_residuals)) {
  for (const Vec2 slope : slopes_) {
    float_slopes_.push_back(static_cast<float>(slope.x));
    float_slopes_.push_back(static_cast<float>(slope.y));
  }
}

void EnvelopeTrials::solve(const float* rows, std::span<float> out) const {
  std::ranges::fill(out, NAN);
  if (!solvable_) return;
  const std::size_t width = out.size();
  std::vector<MinimaxSimplex> exchanges(Extremes::kTrials, start_);
  Extremes extremes;
  for (std::size_t first = 0; first < width; first += Extremes::kTrials) {
    const auto candidate = [&](std::size_t trial, auto point) {
      const auto index = static_cast<std::size_t>(point);
      return MinimaxSimplex::Candidate{index, rows[index * width + first + trial]};
    };
    for (std::size_t i = 0; i < exchanges.size(); ++i) {
      exchanges[i] = start_;
      exchanges[i].restart([&](std::size_t point) { return candidate(i, point).residual; });
    }
    std::bitset<Extremes::kTrials> done;
    for (int step = 0; step < MinimaxSimplex::kMaxSteps && !done.all(); ++step) {
      for (std::size_t i = 0; i < exchanges.size(); ++i) {
        extremes.move_x[i] = static_cast<float>(exchanges[i].move().x);
        extremes.move_y[i] = static_cast<float>(exchanges[i].move().y);
      }
      extremes_of_rows(rows + first, width, float_slopes_, extremes);
      for (std::size_t i = 0; i < exchanges.size(); ++i) {
        if (done[i]) continue;
        done[i] = !exchanges[i].improve(candidate(i, extremes.highest[i]),
                                        candidate(i, extremes.lowest[i]));
        if (done[i]) out[first + i] = static_cast<float>(exchanges[i].value());
      }
    }
  }
}

}  // namespace sigmaray
