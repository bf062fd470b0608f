// The part of the plan reader that reads [predict], [probe] and the targets.
#pragma once

#include "core/formats/toml.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

Target read_target(const TomlValue& table);

// Needs the plan's unit.
ForecastPlan read_forecast(const TomlValue& root, const Plan& plan);

// Needs the plan's unit and machine.
ProbePlan read_probe(const TomlValue& table, const Plan& plan);

}  // namespace sigmaray
