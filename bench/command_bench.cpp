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

// Simulated frames of a hole and their plan, in a folder that goes with the object.
struct Series {
  Series(int count, std::vector<std::string> options) {
    options.insert(options.begin(), {"simulate", "hole", "--frames", std::to_string(count), "--out",
                                     frames, "--plan", plan});
    run(options);
  }
  ~Series() { fs::remove_all(folder); }
  Series(const Series&) = delete;
  Series& operator=(const Series&) = delete;

  std::string first() const { return fs::directory_iterator(frames)->path(); }

  fs::path folder = fs::temp_directory_path() / ("sigmaray-bench-" + std::to_string(getpid()));
  std::string frames = folder / "frames";
  std::string plan = folder / "plan.toml";
};

void time_call(benchmark::State& state, const std::vector<std::string>& call) {
  for ([[maybe_unused]] auto _ : state) {
    state.counters["peak_MB"] = run(call);
    if (state.counters["peak_MB"] == 0) state.SkipWithError("failed");
  }
}

void five_megapixels(benchmark::State& state, bool with_extras) {
  const Series series(with_extras ? 10 : 2, {"--size", "2592", "1944", "--radius", "600"});
  std::vector<std::string> call{"measure", series.plan, series.first()};
  if (with_extras) {
    call.insert(call.end(),
                {"--noise-frames", series.frames, "--overlay", series.folder / "overlay.png"});
  }
  time_call(state, call);
}

void start(benchmark::State& state) { time_call(state, {"--version"}); }

void one_megapixel(benchmark::State& state) {
  const Series series(2, {"--size", "1024", "1024"});
  time_call(state, {"measure", series.plan, series.first()});
}

void batch(benchmark::State& state) {
  const Series series(static_cast<int>(state.range(0)), {"--size", "512", "512"});
  time_call(state,
            {"measure", series.plan, series.frames, "--threads", std::to_string(state.range(1))});
}

void stored_sessions(benchmark::State& state, bool train) {
  const std::string kb = fs::temp_directory_path() / ("sigmaray-kb-" + std::to_string(getpid()));
  for (int session = 1; session <= state.range(0); ++session) {
    const Series series(20, {"--seed", std::to_string(session)});
    run({"record", series.plan, series.frames, "--kb", kb});
  }
  const Series series(2, {});
  const std::vector<std::string> training{"train", "--kb", kb, "--type", "simulated"};
  if (!train) run(training);
  time_call(state,
            train ? training
                  : std::vector<std::string>{"measure", series.plan, series.first(), "--kb", kb});
  fs::remove(kb);
}

BENCHMARK(start)->UseRealTime()->Iterations(50);
BENCHMARK(one_megapixel)->UseRealTime()->Iterations(20);
BENCHMARK_CAPTURE(five_megapixels, alone, false)->UseRealTime()->Iterations(3);
BENCHMARK_CAPTURE(five_megapixels, ten_noise_frames_and_overlay, true)
    ->UseRealTime()
    ->Iterations(1);
BENCHMARK(batch)
    ->ArgNames({"frames", "threads"})
    ->Args({50, 1})
    ->Args({500, 1})
    ->Args({500, 2})
    ->UseRealTime()
    ->Iterations(1);
BENCHMARK_CAPTURE(stored_sessions, train, true)->Arg(4)->Arg(40)->UseRealTime()->Iterations(1);
BENCHMARK_CAPTURE(stored_sessions, measure, false)->Arg(4)->Arg(40)->UseRealTime()->Iterations(10);

}  // namespace
}  // namespace sigmaray::bench
