#include "cli/commands/commands.h"

namespace sigmaray {

Command calibrate_command() {
  Command command("calibrate", "Find a camera's noise, scale and distortion, or edge offset");
  command.footer = "Each writes its own section of the --out file and keeps the others.";
  command.subcommands = {calibrate_noise_command(), calibrate_grid_command(),
                         calibrate_edge_command()};
  return command;
}

}  // namespace sigmaray
