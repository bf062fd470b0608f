// The scenes that `simulate` offers, each with a plan that measures it and the true results.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "acquisition/simulator/bench.h"

namespace sigmaray {

// What is left empty follows from the scene and its size.
struct PartOptions {
  std::string scene = "demo";
  std::optional<Vec2> size_px;
  std::optional<Vec2> centre_px;
  std::optional<double> radius_px;
  std::vector<Lobing> lobing;
  std::optional<double> length_px;
  std::optional<double> width_px;
  std::optional<double> angle_deg;
  std::optional<double> pitch_px;
  double distortion = 0;
  Vec2 shift_px;  // of the part from where its plan expects it
  double light_grey = 200;
  double dark_grey = 30;
  Bench bench;
};

struct TrueValue {
  std::string name;  // of the characteristic in the plan
  double value = 0;
  std::string unit;
};

struct SimulatedPart {
  Scene scene;
  std::string plan;  // TOML; empty for a grid
  std::vector<TrueValue> truth;
};

// Throws SettingsError for an unknown scene, an option that it lacks or a value out of range.
SimulatedPart make_part(const PartOptions& options);

}  // namespace sigmaray
