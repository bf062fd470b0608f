#include <csignal>

#include "cli/commands/commands.h"

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file-size limit then fails the write, as a full disk does
  return sigmaray::run_command_line(sigmaray::program_command(), argc, argv);
}
