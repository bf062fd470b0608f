// Runs the service on the simulated camera, 1024 x 1024 at 30 frames a second, and prints its
// counters and memory. Usage: sigmaray_live_bench [SECONDS]
#include <fmt/core.h>
#include <unistd.h>

#include <fstream>

#include "bench/job.h"
#include "service/service.h"

namespace {

double resident_mb() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

}  // namespace

int main(int argc, char** argv) {
  using namespace sigmaray;
  constexpr int kReports = 5;
  const std::chrono::duration<double> length(argc > 1 ? std::stod(argv[1]) : 300);
  const Service service({.plan = parse_plan(bench::bore_plan(), "bench"),
                         .threads = 1,
                         .server = {.port = 0},
                         .tell = [](const std::string& text) { fmt::print("{}\n", text); }},
                        open_camera("sim", {.frames_per_second = 30}));
  for (int report = 1; report <= kReports; ++report) {
    std::this_thread::sleep_for(length / kReports);
    fmt::print("{:4.0f} s: {:.1f} MB resident\n", length.count() * report / kReports,
               resident_mb());
  }
  fmt::print("{}\n", service.status().dump());
}
