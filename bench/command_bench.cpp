// The command line as a whole, in a process of its own.
#include <benchmark/benchmark.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <string>
#include <vector>

namespace sigmaray::bench {
namespace {

namespace fs = std::filesystem;

// Returns the peak memory in megabytes, or 0 if the command failed.
double run(std::vector<std::string> words) {
  words.insert(words.begin(), SIGMARAY_PROGRAM);
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  int status = posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  rusage usage{};
  if (status == 0) wait4(child, &status, 0, &usage);
  return status == 0 ? static_cast<double>(usage.ru_maxrss) * 1024 / 1e6 : 0;
}

void five_megapixels(benchmark::State& state, bool with_extras) {
  const fs::path folder =
      fs::temp_directory_path() / ("sigmaray-bench-" + std::to_string(getpid()));
  const std::string frames = folder / "frames";
  const std::string plan = folder / "plan.toml";
  run({"simulate", "hole", "--size", "2592", "1944", "--radius", "600", "--frames",
       with_extras ? "10" : "2", "--out", frames, "--plan", plan});
  std::vector<std::string> call{"measure", plan, fs::directory_iterator(frames)->path()};
  if (with_extras) {
    call.insert(call.end(), {"--noise-frames", frames, "--overlay", folder / "overlay.png"});
  }
  for ([[maybe_unused]] auto _ : state) {
    state.counters["peak_MB"] = run(call);
    if (state.counters["peak_MB"] == 0) state.SkipWithError("failed");
  }
  fs::remove_all(folder);
}

BENCHMARK_CAPTURE(five_megapixels, alone, false)->UseRealTime()->Iterations(3);
BENCHMARK_CAPTURE(five_megapixels, ten_noise_frames_and_overlay, true)
    ->UseRealTime()
    ->Iterations(1);

}  // namespace
}  // namespace sigmaray::bench
