// What a plan says about errors that no image shows.
#pragma once

#include <optional>
#include <vector>

#include "uncertainty/propagation/problem.h"

namespace sigmaray {

constexpr double kMinTemperatureC = -50;
constexpr double kMaxTemperatureC = 200;
constexpr double kMaxStage = 1e9;  // in the plan's unit

// A body that grows with temperature. Limits are the half-widths of rectangular distributions.
struct Expansion {
  double alpha_per_k = 0;
  double alpha_limit_per_k = 0;
  double temperature_c = 20;
  double temperature_limit_k = 0;
};

struct ThermalPlan {
  Expansion part;
  Expansion scale;                 // the machine's
  bool scale_follows_part = true;  // it has no temperature of its own
};

// MPE_E = (A + L/K) µm, with L in mm.
struct MachinePlan {
  double mpe_a_um = 0;
  std::optional<double> mpe_k;
  double limit_per_u = 2;
  // Of the image's x axis against the stage's.
  double camera_angle_deg = 0;
  std::optional<double> u_camera_angle_deg;
};

struct TermPlan {
  AddedError error;
  std::vector<std::size_t> characteristics;  // those it applies to
};

struct BudgetPlan {
  std::optional<ThermalPlan> thermal;
  std::optional<MachinePlan> machine;
  std::vector<TermPlan> terms;
};

}  // namespace sigmaray
