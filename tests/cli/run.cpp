#include "tests/cli/run.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <sstream>

#include "core/error.h"
#include "core/files.h"
#include "tests/support/files.h"

namespace sigmaray::test {

std::vector<nlohmann::json> Outcome::lines() const {
  std::vector<nlohmann::json> objects;
  std::istringstream stream(out);
  for (std::string line; std::getline(stream, line);)
    objects.push_back(nlohmann::json::parse(line));
  return objects;
}

Outcome run_sigmaray(std::vector<std::string> arguments) {
  std::string program = binary_dir() / "bin" / "sigmaray";
  std::vector<char*> argv{program.data()};
  for (std::string& argument : arguments) argv.push_back(argument.data());
  argv.push_back(nullptr);

  const TempDir dir;
  const std::string out = dir / "out";
  const std::string err = dir / "err";
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), O_WRONLY | O_CREAT, 0600);
  pid_t child = 0;
  const int error = posix_spawn(&child, program.c_str(), &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  if (error != 0 || waitpid(child, &status, 0) != child) throw Error("cannot run {}", program);

  constexpr std::uintmax_t kMaxBytes = 1 << 28;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          read_file(out, kMaxBytes), read_file(err, kMaxBytes)};
}

}  // namespace sigmaray::test
