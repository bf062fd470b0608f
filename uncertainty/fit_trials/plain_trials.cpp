#include <algorithm>
#include <random>

#include "core/random_stream.h"
#include "geometry/envelope.h"
#include "geometry/fit.h"
#include "uncertainty/fit_trials/trials.h"

namespace sigmaray {
namespace {

// All elements' points and fits in one trial.
class Refitted {
 public:
  Refitted(const Problem& problem, const Influences& influences)
      : problem_(&problem), influences_(&influences), clean_(problem.points) {
    for (std::size_t e = 0; e < problem.elements.size(); ++e) {
      const FittedElement& element = problem.elements[e];
      const std::vector<double>& residuals = influences.elements[e].clean_residuals;
      for (std::size_t i = 0; i < residuals.size(); ++i) {
        Vec2& point = clean_[element.first + i];
        point += (residuals[i] - element.fit.residual(point)) * element.fit.normal_at(point);
      }
    }
  }

  void move(std::span<const double> draws) {
    points_ = clean_;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      for (const auto& [draw, shift] : influences_->points[i]) points_[i] += draws[draw] * shift;
    }
    fits_.clear();
    for (const FittedElement& element : problem_->elements) {
      fits_.push_back(
          fit_shape(element.fit.kind, points_of(element), element.fit.direction, element.weights));
    }
  }

  double value(const Quantity& quantity) const {
    std::vector<Shape> shapes;
    for (const std::size_t operand : quantity.operands) {
      if (!fits_[operand].ok()) return NAN;
      shapes.push_back(fits_[operand].shape);
    }
    if (!quantity.form) return quantity.of_shapes(shapes);
    return evaluate_points(*quantity.form, quantity.method, shapes[0],
                           points_of(problem_->elements[quantity.operands[0]]));
  }

 private:
  std::span<const Vec2> points_of(const FittedElement& element) const {
    return std::span(points_).subspan(element.first, element.count);
  }

  const Problem* problem_;
  const Influences* influences_;
  std::vector<Vec2> clean_;
  std::vector<Vec2> points_;
  std::vector<Fit> fits_;
};

}  // namespace

std::vector<Trials> run_plain_trials(const Problem& problem, const Influences& influences) {
  std::vector<std::pair<SplitMix, std::normal_distribution<double>>> streams;
  for (const Draw& each : influences.draws) streams.emplace_back().first = {each.key};
  std::uniform_real_distribution<double> uniform;
  Refitted refitted(problem, influences);
  std::vector<double> draws(influences.draws.size());
  refitted.move(draws);
  std::vector<double> values;
  values.reserve(problem.quantities.size());
  for (const Quantity& quantity : problem.quantities) values.push_back(refitted.value(quantity));

  std::vector<Trials> trials(values.size());
  const auto record = [&](std::vector<float> Trials::*pass) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double error = refitted.value(problem.quantities[i]) - values[i];
      (trials[i].*pass).push_back(static_cast<float>(error));
    }
  };
  const bool all_repeat = std::ranges::all_of(influences.draws, &Draw::repeats);
  for (int trial = 0; trial < problem.trials; ++trial) {
    for (std::size_t i = 0; i < draws.size(); ++i) {
      auto& [random, normal] = streams[i];
      const Distribution shape = influences.draws[i].distribution;
      draws[i] = shape == Distribution::kNormal ? normal(random)
                                                : bounded_quantile(shape, uniform(random));
    }
    refitted.move(draws);
    record(&Trials::total);
    if (!all_repeat) {
      for (std::size_t i = 0; i < draws.size(); ++i) draws[i] *= influences.draws[i].repeats;
      refitted.move(draws);
    }
    record(&Trials::repeat);
  }
  return trials;
}

}  // namespace sigmaray
