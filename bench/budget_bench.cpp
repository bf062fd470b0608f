// A million trials of the mass budget, on one thread, against the same in NumPy. Both sides report
// processor time, so that other work on the machine does not change the ratio.
#include <benchmark/benchmark.h>

#include <cstdio>
#include <ctime>
#include <sstream>

#include "budget/evaluation.h"

namespace sigmaray {
namespace {

void report(benchmark::State& state, double seconds, double u, Interval shortest) {
  state.SetIterationTime(seconds);
  state.counters = {{"u", u}, {"lower", shortest.lower}, {"upper", shortest.upper}};
}

void numpy(benchmark::State& state) {
  while (state.KeepRunning()) {
    std::array<char, 256> line{};
    if (FILE* pipe =
            popen("/usr/bin/python3 '" SIGMARAY_SOURCE_DIR "/bench/mass_budget.py'", "r")) {
      if (std::fgets(line.data(), line.size(), pipe) == nullptr) line[0] = 0;
      pclose(pipe);
    }
    double seconds = 0;
    double u = 0;
    Interval shortest;
    if (!(std::istringstream(line.data()) >> seconds >> u >> shortest.lower >> shortest.upper)) {
      state.SkipWithError("needs python3-numpy");
      break;
    }
    report(state, seconds, u, shortest);
  }
}

// From the file to the whole result, GUM part included.
void ours(benchmark::State& state) {
  while (state.KeepRunning()) {
    const std::clock_t start = std::clock();
    const MonteCarloResult result =
        evaluate_budget(load_budget(SIGMARAY_SOURCE_DIR "/examples/budgets/mass.toml")).monte_carlo;
    report(state, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC, result.u.value_or(0),
           result.shortest);
  }
}

BENCHMARK(numpy)->Name("mass_budget/plain")->UseManualTime();
BENCHMARK(ours)->Name("mass_budget/sigmaray")->UseManualTime();

}  // namespace
}  // namespace sigmaray
