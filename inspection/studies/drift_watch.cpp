#include "inspection/studies/drift_watch.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/statistics.h"
#include "core/transformed.h"

namespace sigmaray {
namespace {

// In multiples of u_repeat, and all conventions. Twice the predicted scatter halves what U claims.
// Two levels of a wander that u_repeat counts in full differ by √2, and 4 is nearly three times
// that.
constexpr double kMaxScatter = 2;
constexpr double kMaxDrift = 4;
constexpr double kJump = 8;          // no normal step comes near it
constexpr double kMovedPx = 1;       // no hand or feeder puts a part back more closely
constexpr double kStepMemory = 0.2;  // the newest step's weight, so that five make a habit

// Robust, so that a jolt is not taken for lasting scatter.
double spread_about(const std::deque<double>& values, double level) {
  return kSdPerMad *
         median(transformed(values, [&](double each) { return std::abs(each - level); }));
}

}  // namespace

bool DriftWatch::is_new_scene(const Result& result) {
  const auto places_px = transformed(
      result.elements, [](const ElementResult& element) { return element.fit_px.centre; });
  bool fresh = places_px.size() != places_px_.size();
  for (std::size_t i = 0; !fresh && i < places_px.size(); ++i) {
    // A line's centroid slides along it as rays come and go.
    const Shape& fit = result.elements[i].fit_px;
    const Vec2 move_px = places_px[i] - places_px_[i];
    fresh = (fit.kind == ShapeKind::kLine ? std::abs(cross(fit.direction, move_px))
                                          : norm(move_px)) > kMovedPx;
  }
  places_px_ = places_px;
  for (std::size_t i = 0; i < tracks_.size(); ++i) {
    Track& track = tracks_[i];
    const CharacteristicResult& item = result.characteristics[i];
    if (track.values.empty() || is_form(item.plan.kind)) continue;
    const double step = std::abs(item.estimate.value - track.values.back());
    const double usual = is_coordinate(item.plan.kind) ? track.usual_step : 0;
    fresh |= step > kJump * std::max(item.estimate.u_repeat, usual);
    track.usual_step += kStepMemory * (step - track.usual_step);
  }
  return fresh;
}

bool DriftWatch::repeats_closely(const Result& result) const {
  for (std::size_t i = 0; i < tracks_.size(); ++i) {
    const std::deque<double>& values = tracks_[i].values;
    std::deque<double> steps;
    for (std::size_t k = 1; k < values.size(); ++k) steps.push_back(values[k] - values[k - 1]);
    const double limit = kMaxScatter * result.characteristics[i].estimate.u_repeat;
    if (spread_about(steps, 0) / std::numbers::sqrt2 > limit) return false;
  }
  return true;
}

Diagnostics DriftWatch::add(const Result& result, bool continuous) {
  tracks_.resize(result.characteristics.size());
  const bool fresh = !result.complete() || is_new_scene(result);
  for (std::size_t i = 0; i < tracks_.size(); ++i) {
    Track& track = tracks_[i];
    if (fresh) track = {.usual_step = track.usual_step};
    if (result.complete()) track.values.push_back(result.characteristics[i].estimate.value);
    if (track.values.size() > kWatchedResults) track.values.pop_front();
  }
  Diagnostics found;
  if (tracks_.empty() || tracks_[0].values.size() < kWatchedResults) return found;
  const bool one_scene = continuous || repeats_closely(result);
  for (std::size_t i = 0; i < tracks_.size(); ++i) {
    Track& track = tracks_[i];
    const CharacteristicResult& item = result.characteristics[i];
    const double level = median({track.values.begin(), track.values.end()});
    if (!track.start || !one_scene) track.start = level;
    const double drift = std::abs(level - *track.start) / item.estimate.u_repeat;
    const double scatter = spread_about(track.values, level) / item.estimate.u_repeat;
    if (drift > kMaxDrift) {
      found.add_about(item.plan.name, "results-drift",
                      "the scene lies still, but its value has drifted by {:.0f} times u_repeat; "
                      "let the machine warm up, or train a model on a longer session",
                      drift);
    } else if (one_scene && scatter > kMaxScatter) {
      found.add_about(item.plan.name, "results-drift",
                      "the scene lies still, but its last {} values scatter {:.1f} times as much "
                      "as u_repeat says; look for shake or flicker, and take the noise again",
                      kWatchedResults, scatter);
    }
  }
  return found;
}

}  // namespace sigmaray
