// The options of `verify` that describe a calibrated part.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/framework/command.h"
#include "inspection/studies/verification.h"

namespace sigmaray {

// Each word is NAME=NUMBER or a bare number.
struct ReferenceOptions {
  std::vector<std::string> values;
  std::vector<std::string> u;
  std::vector<std::string> expanded;
  std::optional<double> k;
  std::vector<std::string> u_workpiece;
};

void add_reference_options(Command& command, ReferenceOptions& options);

// Throws SettingsError.
References references_for(const ReferenceOptions& options, const Plan& plan);

}  // namespace sigmaray
