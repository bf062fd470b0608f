#include <csignal>

#include "cli/commands.h"

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file-size limit then fails the write, as a full disk does
  sigmaray::Command program("sigmaray",
                            "Measures parts in images, each result with its uncertainty");
  program.footer = "'sigmaray COMMAND --help' describes a command.";
  program.subcommands.push_back(sigmaray::measure_command());
  program.subcommands.push_back(sigmaray::verify_command());
  program.subcommands.push_back(sigmaray::points_command());
  program.subcommands.push_back(sigmaray::record_command());
  program.subcommands.push_back(sigmaray::train_command());
  program.subcommands.push_back(sigmaray::kb_command());
  program.subcommands.push_back(sigmaray::calibrate_command());
  program.subcommands.push_back(sigmaray::cameras_command());
  program.subcommands.push_back(sigmaray::predict_command());
  program.subcommands.push_back(sigmaray::risk_command());
  program.subcommands.push_back(sigmaray::budget_command());
  program.subcommands.push_back(sigmaray::replay_command());
  program.subcommands.push_back(sigmaray::serve_command());
  program.subcommands.push_back(sigmaray::simulate_command());
  return sigmaray::run_command_line(program, argc, argv);
}
