
#include "cli/commands/commands.h"

namespace sigmaray {

Command program_command() {
  Command program("sigmaray", "Measures parts in images, each result with its uncertainty");
  program.footer = "'sigmaray COMMAND --help' describes a command.";
  for (const auto command :
       {measure_command, verify_command, points_command, record_command, train_command, kb_command,
        calibrate_command, cameras_command, predict_command, risk_command, budget_command,
        replay_command, serve_command, simulate_command}) {
    program.subcommands.push_back(command());
  }
  return program;
}

}  // namespace sigmaray
