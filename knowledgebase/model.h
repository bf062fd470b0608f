// A trained mapping from a ray's features in one frame to its repeatability, in pixels along the
// ray.
//
// Assumes: the camera, lens, lighting and Setup that it was trained with.
// Valid: within the guard's ranges, and for a u of at least min_ratio times u_mcm. Otherwise the
//   prediction is flagged, and the guard's cautious u stands in.
// Source: the published kind is Weißensee 2011, §5.1.4; the others and the guard are our own. Test
//   suites Model and Train.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/camera_facts.h"
#include "features/feature_vector.h"
#include "knowledgebase/frame_errors.h"
#include "knowledgebase/observed_scatter.h"
#include "knowledgebase/session.h"

namespace sigmaray {

// u = hypot(u_mcm, floor) · exp(intercept + Σ coefficient · log feature), and the frame's errors.
constexpr std::string_view kAnchoredModel = "anchored";
// u = u_mcm.
constexpr std::string_view kGreyNoiseModel = "grey-noise";
// Weißensee's regression: u = intercept + Σ coefficient · feature.
constexpr std::string_view kPublishedModel = "published";

inline constexpr std::array kModelKinds{kAnchoredModel, kGreyNoiseModel, kPublishedModel};

// A feature's logarithm, after adding a little so that 0 is no special case.
double log_feature(Feature feature, double value);
double from_log_feature(Feature feature, double logarithm);

struct Prediction {
  double u_px = 0;            // always positive; without the frame's errors
  bool extrapolated = false;  // outside what was trained, so a cautious value stands in
};

struct ModelTerm {
  Feature feature = Feature::kUMcm;
  double coefficient = 0;
};

// The values that single frames of the trained rays can show.
struct FeatureRange {
  Feature feature = Feature::kUMcm;
  double low = 0;
  double high = 0;
};

// When a model of any kind is not believed, and what stands in for it.
struct ModelGuard {
  std::vector<FeatureRange> ranges;
  double min_ratio = 0.5;       // the smallest credible u over u_mcm
  double cautious_ratio = 1.6;  // what Weißensee's machine showed
  double excess_px = 1e-4;      // scatter that does not shrink with u_mcm, such as shake; positive

  bool accepts(const FeatureVector& features, double u_px) const;
  double cautious_u_px(double u_mcm_px) const;
};

// The grey noise of sessions whose single frames read noisier than they were, as on textured parts.
struct TrainedNoise {
  NoiseCurve curve;
  Levels levels;
  double texture = 1;  // the most that a single frame's estimate exceeded the curve, as a factor
  double floor = 0;    // the same for the variance in its flattest areas; 0 if not known
};

struct Model {
  Setup setup;
  int version = 0;  // counts from 1 within a measurement type
  std::string kind{kPublishedModel};
  std::string date;                    // when it was stored: UTC, ISO 8601
  std::vector<std::int64_t> sessions;  // those it was trained on
  double intercept = 0;
  double floor_px = 0;
  std::vector<ModelTerm> terms;
  double r_squared = 0;  // on the rays it was trained on
  ModelGuard guard;
  FrameErrors frame_errors;
  double error = 0;  // the relative standard error of its u_repeat, on sessions held out
  std::optional<TrainedNoise> noise;
  CameraFacts cameras;        // of its sessions
  FrameErrors drift;          // what changes slowly, besides `frame_errors`
  ObservedScatters observed;  // of its sessions' characteristics
  double longest_run =
      0;  // the most frames in a row that drift was seen over; 0 if it is not counted

  std::vector<FrameMode> modes(Vec2 part_px) const {
    return modes_of(frame_errors, drift, part_px);
  }

  double unguarded_u_px(const FeatureVector& features) const;
  Prediction predict(const FeatureVector& features) const;
};

// What a model was trained for that keeps it from applying here; empty if nothing does.
std::string mismatch(const Setup& trained, const Setup& here);

}  // namespace sigmaray
