// What one measurement gives. Lengths are in the plan's unit unless their name ends in _px.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/diagnostics.h"
#include "core/units.h"
#include "edge/settings.h"
#include "features/feature_vector.h"
#include "geometry/characteristic.h"
#include "inspection/contour/outliers.h"
#include "inspection/noise/camera_noise.h"
#include "inspection/outline/flaws.h"
#include "inspection/plan/plan.h"
#include "uncertainty/decision.h"

namespace sigmaray {

// Of a part, and of each of its characteristics. The gravest last.
enum class Verdict { kNone, kConforming, kUndecided, kNonconforming, kFailed };

constexpr std::string_view name_of(Verdict verdict) {
  return std::array{"none", "conforming", "undecided", "nonconforming", "failed"}.at(
      static_cast<std::size_t>(verdict));
}

// Only `ray` and `status` mean anything unless the status is kOk or kOutlier.
struct PointResult {
  Ray ray;  // as laid on this image, after locating
  RayStatus status = RayStatus::kNoEdge;
  Vec2 position_px;
  Vec2 position;
  double u = 0;      // predicted repeatability along the ray
  double u_mcm = 0;  // the grey-noise term alone
  double u_px = 0;
  double weight = 1;  // in the fit

  bool clipped = false;
  bool extrapolated = false;  // outside the model's trained range
  FeatureVector features;
  Vec2 along;  // the ray's direction in the coordinates of `position`; 0 for a given point
};

// What is known of a fit through given points.
struct FitQuality {
  // From the points' scatter: of x and y, then of a circle's radius or a line's angle in radians.
  std::optional<std::array<std::array<double, 3>, 3>> covariance;
  std::optional<double> residual_sd;
  int freedom = 0;
  bool from_residuals = false;  // the points came without uncertainties
};

struct ElementResult {
  std::string name;
  ShapeKind kind = ShapeKind::kCircle;
  std::string failure = "not measured";  // empty when measured; only then are the fits valid
  Shape fit;
  Shape fit_px;
  Polarity polarity = Polarity::kAuto;  // as found
  double blur_px = 0;

  std::vector<Borderline> borderline;
  std::optional<std::size_t> view = 0;  // none where it joins others; then its pixels mean nothing
  std::vector<PointResult> points;      // one a ray
  std::vector<PointResult> between;     // of rays that were added to the fit
  std::vector<PointResult>
      on_peaks;  // of rays that were added for form values and touching circles
  std::vector<Flaw> flaws;
  UnseenPeaks unseen;
  std::optional<FitQuality> quality;

  std::size_t count(RayStatus status) const {
    return std::ranges::count(points, status, &PointResult::status);
  }
  // Those of the fit; `peaks` adds the rest of what a zone or a touching circle must hold.
  std::vector<Vec2> used_points(bool peaks = false) const {
    std::vector<Vec2> used;
    for (const auto* group : {&points, &between, &on_peaks}) {
      for (const PointResult& point : *group) {
        if (point.status == RayStatus::kOk && (peaks || group != &on_peaks))
          used.push_back(point.position);
      }
    }
    return used;
  }
  bool ok() const { return failure.empty(); }
};

struct CharacteristicResult {
  CharacteristicPlan plan;
  std::string failure = "not measured";  // empty when measured; only then is the estimate valid
  Estimate estimate;
  int points_left_out = 0;            // outliers of the elements it is taken from
  std::vector<std::string> left_out;  // besides the result's
  std::optional<Decision> decision;   // where there is a tolerance
  std::optional<double> capability;   // 2U/T, or U/T for one limit
  std::optional<double> freedom;      // effective, where a part of u rests on few residuals
  bool doubted = false;               // it rests on a doubt, and so is not conforming

  bool ok() const { return failure.empty(); }

  Verdict verdict() const {
    if (!ok()) return Verdict::kFailed;
    if (!decision) return Verdict::kNone;
    if (decision == Decision::kConforming) return Verdict::kConforming;
    return decision == Decision::kUndecided ? Verdict::kUndecided : Verdict::kNonconforming;
  }
};

struct NoiseReport {
  NoiseSource source = NoiseSource::kSingleImage;
  std::string description;
  double sd_grey = 0;  // at the edges' mean level, on the 0..255 scale
};

struct ModelReport {
  std::string kind = "grey-noise";  // without a trained model
  std::optional<int> version;       // of a trained model, within its measurement type
  std::string description;
};

// In words; empty for what does not apply.
struct CalibrationReport {
  std::string file;
  std::string scale;
  std::string edge_offset;
};

struct Result {
  std::string image;
  bool from_image = true;  // else `image` names a file of points, and nothing about pixels is set
  std::string error;       // set when the image could not be read; then nothing else is
  std::string type;
  Unit unit = Unit::kPixel;
  Criterion criterion = Criterion::kDynamicThreshold;
  int bits = 8;
  int trials = 0;
  std::uint64_t seed = 0;
  double elapsed_ms = 0;
  std::optional<Vec2> shift_px;    // found by [locate]
  std::optional<double> turn_deg;  // by which [frame] turned the plan
  std::string axes;                // in words, where a value depends on them
  NoiseReport noise;
  ModelReport model;
  CalibrationReport calibration;
  std::map<std::string, std::string> camera;  // its settings, where the frame came from one
  std::optional<double> temperature_c;        // of the part, which is corrected to 20 °C
  Diagnostics diagnostics;
  std::vector<std::string> left_out;  // sources of error that no budget here contains
  std::vector<ElementResult> elements;
  std::vector<CharacteristicResult> characteristics;

  // The part's: that of its gravest characteristic.
  Verdict verdict() const {
    Verdict gravest = error.empty() ? Verdict::kNone : Verdict::kFailed;
    for (const CharacteristicResult& each : characteristics)
      gravest = std::max(gravest, each.verdict());
    return gravest;
  }

  // Then the part is bad even where it has failed, which QIF and the C summary go by.
  bool any_nonconforming() const {
    return std::ranges::count(characteristics, Verdict::kNonconforming,
                              &CharacteristicResult::verdict) > 0;
  }

  // The image was read and every characteristic measured.
  bool complete() const { return verdict() != Verdict::kFailed; }
};

// Appends those of the omissions that the list lacks.
inline void add_new(std::vector<std::string>& list, const std::vector<std::string>& texts) {
  for (const std::string& text : texts) {
    if (std::ranges::find(list, text) == list.end()) list.push_back(text);
  }
}

}  // namespace sigmaray
