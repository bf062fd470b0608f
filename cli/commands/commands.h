// The commands, each in the file of its name.
#pragma once

#include "cli/framework/command.h"

namespace sigmaray {

// `sigmaray` with all of its commands.
Command program_command();

Command simulate_command();
Command train_command();
Command kb_command();
Command record_command();
Command measure_command();
Command verify_command();
Command points_command();
Command predict_command();
Command risk_command();
Command budget_command();
Command replay_command();
Command cameras_command();
Command serve_command();
Command calibrate_command();
Command calibrate_grid_command();
Command calibrate_noise_command();
Command calibrate_edge_command();

}  // namespace sigmaray
