// The options of `simulate` that describe the lens, the light and the camera.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "acquisition/simulator/bench.h"
#include "cli/framework/command.h"

namespace sigmaray {

struct BenchOptions {
  std::optional<std::string> name;
  std::vector<std::function<void(Bench&)>> changes;  // one for each option given
  std::optional<double> blur_px;

  // The named bench or else the ideal one, with the changes, wherever they stood in the call.
  // Throws SettingsError for an unknown name.
  Bench chosen() const;
};

void add_bench_options(Command& command, BenchOptions& options);

}  // namespace sigmaray
