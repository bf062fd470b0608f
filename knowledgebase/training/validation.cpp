#include "knowledgebase/training/validation.h"

#include <algorithm>

namespace sigmaray {
namespace {

constexpr std::size_t kMaxFolds = 8;
constexpr std::size_t kMaxPlotted = 400;
// What the grey-noise term misses by on ideal simulated scenes; no model is believed to do better.
constexpr double kMinError = 0.03;

struct Tally {
  double count = 0;
  double miss = 0;
  double log_square = 0;
  double sampling = 0;
  double variance_ratio = 0;  // observed over predicted

  void add(double predicted, double observed, int freedom) {
    if (!(observed > 0)) return;
    ++count;
    miss += std::abs(predicted / observed - 1);
    log_square += square(std::log(predicted / observed));
    variance_ratio += square(observed / predicted);
    sampling += 0.5 / std::max(1, freedom);
  }
  double mean(double sum) const { return sum / std::max(1.0, count); }
};

class Scorer {
 public:
  void add(const Model& model, const SessionScatter& session) {
    const std::vector<FrameMode> modes = model.modes(session.common.part_px);
    std::vector<double> own_px(session.rays.size());
    for (std::size_t i = 0; i < own_px.size(); ++i) {
      const RayScatter& ray = session.rays[i];
      own_px[i] = model.predict(ray.samples.front()).u_px;
      double variance = square(own_px[i]);
      for (const FrameMode& mode : modes) variance += square(session.tracks[i].moved_by(mode));
      points_.add(std::sqrt(variance), ray.s_px, ray.freedom);
      pairs_.push_back({std::sqrt(variance), ray.s_px});
    }
    for (const ElementScatter& element : session.elements) {
      std::vector<double> parts(own_px.size());
      std::vector<double> moved(modes.size());
      for (std::size_t i = element.first; const double weight : element.weights) {
        parts[i] = weight * own_px[i];
        for (std::size_t m = 0; m < modes.size(); ++m)
          moved[m] += weight * session.tracks[i].moved_by(modes[m]);
        ++i;
      }
      double variance = session.correlation.variance(parts);
      for (const double shift : moved) variance += square(shift);
      elements_.add(std::sqrt(variance), element.s_px, session.common.freedom);
    }
  }

  Validation finish(std::string_view kind) const {
    const double excess = elements_.mean(elements_.log_square - elements_.sampling);
    Validation validation{
        kind, points_.mean(points_.miss), elements_.mean(elements_.miss),
        std::sqrt((points_.mean(points_.log_square) + elements_.mean(elements_.log_square)) / 2),
        std::sqrt(std::max(square(kMinError), excess))};
    for (std::size_t i = 0; i < pairs_.size(); i += 1 + pairs_.size() / kMaxPlotted) {
      validation.points.push_back(pairs_[i]);
    }
    return validation;
  }

  const Tally& elements() const { return elements_; }

 private:
  Tally points_;
  Tally elements_;
  std::vector<ScatterPair> pairs_;
};

}  // namespace

Validation validate(std::string_view kind, Sessions sessions) {
  const std::size_t folds = std::min(kMaxFolds, sessions.size());
  Scorer scorer;
  for (std::size_t fold = 0; fold < folds; ++fold) {
    std::vector<const SessionScatter*> training;
    for (std::size_t i = 0; i < sessions.size(); ++i) {
      if (i % folds != fold) training.push_back(sessions[i]);
    }
    const Model model = fit_model(kind, training);
    for (std::size_t i = fold; i < sessions.size(); i += folds) scorer.add(model, *sessions[i]);
  }
  return scorer.finish(kind);
}

double shortfall(const Model& model, Sessions sessions) {
  constexpr double kTolerated =
      1.1;  // in variance; a convention, for the 5 % that a point's u misses by
  Scorer scorer;
  for (const SessionScatter* session : sessions) scorer.add(model, *session);
  const Tally& tally = scorer.elements();
  const double chance = tally.mean(4 * std::sqrt(tally.sampling));  // two standard errors
  return std::sqrt(std::max(tally.mean(tally.variance_ratio) - kTolerated - chance, 0.0));
}

}  // namespace sigmaray
