// A repeat-measurement session: one still scene, measured frame after frame with the same rays.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/image.h"
#include "edge/settings.h"
#include "features/feature_vector.h"
#include "features/noise_curve.h"
#include "geometry/shape.h"

namespace sigmaray {

// What a model depends on. It is applied only to measurements made the same way.
struct Setup {
  std::string type;  // the plan's measurement type
  Criterion criterion = Criterion::kDynamicThreshold;
  int feature_version = kFeatureVersion;
  int bits = 8;

  friend bool operator==(const Setup&, const Setup&) = default;
};

struct SessionElement {
  std::string name;
  ShapeKind kind = ShapeKind::kCircle;
};

struct SessionRay {
  int element = 0;  // index into Session::elements
  int index = 0;    // within the element
  Vec2 origin_px;
  Vec2 direction;
  int bright_side = 1;  // +1 where `direction` points to the bright side, else -1
};

// Two rays, by index into Session::rays, whose grey noise is correlated because they share pixels.
struct SharedPixels {
  int first = 0;
  int second = 0;
  double correlation = 0;
};

struct Observation {
  double offset_px = 0;  // of the edge from the ray's origin, along its direction
  FeatureVector features;
};

struct SessionFrame {
  std::string name;
  std::uint64_t fingerprint = 0;                         // of the pixels, to spot duplicates
  std::vector<std::optional<Observation>> observations;  // one a ray; empty where it failed
};

// A characteristic's value in each frame, in pixels or, for an angle, degrees.
struct ValueSeries {
  double predicted = 0;        // its u_repeat without a model; the root mean square over the frames
  double point_u_px = 0;       // likewise, the grey-noise term of its points
  std::vector<double> values;  // NaN, or missing at the end, where it was not measured
};

// The setting that holds one frame's own estimate of the noise over the true one.
constexpr const char* kTextureSetting = "texture";
// The one that holds the variance in that frame's flattest areas over the true one.
constexpr const char* kFloorSetting = "noise_floor";
// The camera's own settings follow this in their names.
constexpr std::string_view kCameraPrefix = "camera.";

struct Session {
  Setup setup;
  std::string plan_text;
  std::map<std::string, std::string> settings;  // software version, noise source, camera, ...
  int image_width = 0;
  int image_height = 0;
  Levels levels;
  NoiseCurve noise;
  std::vector<SessionElement> elements;
  std::vector<SessionRay> rays;
  std::vector<SharedPixels> shared_pixels;
  std::vector<SessionFrame> frames;
  std::map<std::string, ValueSeries> values;  // by what is measured; older sessions have none
};

}  // namespace sigmaray
