// Runs the benchmarks, then compares each GROUP/NAME with the same run's GROUP/plain.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <string>
#include <vector>

namespace {

class RatioReporter : public benchmark::ConsoleReporter {
 public:
  RatioReporter() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      const bool wanted =
          run.run_type == Run::RT_Aggregate ? run.aggregate_name == "median" : run.repetitions == 1;
      if (wanted) times_.emplace_back(run.run_name.function_name, run.GetAdjustedRealTime());
    }
  }

  void Finalize() override {
    for (const auto& [baseline, plain_time] : times_) {
      if (!baseline.ends_with("/plain")) continue;
      const std::string group = baseline.substr(0, baseline.rfind('/') + 1);
      for (const auto& [name, time] : times_) {
        if (name == baseline || !name.starts_with(group)) continue;
        fmt::print("{:<32} {:7.1f} times faster than {}\n", name, plain_time / time, baseline);
      }
    }
  }

 private:
  std::vector<std::pair<std::string, double>> times_;
};

}  // namespace

int main(int argc, char** argv) {
  benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  benchmark::Shutdown();
}
