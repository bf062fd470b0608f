#include "tests/cli/run.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <sstream>
#include <utility>

#include "core/error.h"
#include "core/files.h"

namespace sigmaray::test {

constexpr std::uintmax_t kMaxBytes = 1 << 28;

std::vector<nlohmann::json> Outcome::lines() const {
  std::vector<nlohmann::json> objects;
  std::istringstream stream(out);
  for (std::string line; std::getline(stream, line);)
    objects.push_back(nlohmann::json::parse(line));
  return objects;
}

Running::Running(std::vector<std::string> arguments) {
  std::string program = binary_dir() / "bin" / "sigmaray";
  std::vector<char*> argv{program.data()};
  for (std::string& argument : arguments) argv.push_back(argument.data());
  argv.push_back(nullptr);

  const std::string out = dir_ / "out";
  const std::string err = dir_ / "err";
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), O_WRONLY | O_CREAT, 0600);
  const int error = posix_spawn(&child_, program.c_str(), &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw Error("cannot run {}", program);
}

Running::~Running() {
  if (child_ != 0 && kill(child_, SIGKILL) == 0) waitpid(child_, nullptr, 0);
}

std::string Running::output_so_far() const { return read_file(dir_ / "out", kMaxBytes); }

Outcome Running::finish(int signal) {
  if (signal != 0) kill(child_, signal);
  int status = 0;
  waitpid(std::exchange(child_, 0), &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), output_so_far(),
          read_file(dir_ / "err", kMaxBytes)};
}

}  // namespace sigmaray::test
