// One frame, from decoded pixels to the finished result.
#include <benchmark/benchmark.h>

#include "bench/job.h"
#include "inspection/probing.h"
#include "uncertainty/plain_ray_noise.h"
#include "uncertainty/propagation.h"

namespace sigmaray::bench {
namespace {

// The same edges, then both Monte Carlo stages written down directly.
void plain(benchmark::State& state) {
  const Plan plan = parse_plan(bore_plan(), "bench");
  const ImageView image = bore_job().image.view();
  ThreadPool pool;
  for ([[maybe_unused]] auto _ : state) {
    const GreyNoise noise = bore_job().knowledge.noise->table(image.levels);
    const Contour contour = find_contour(image, noise, plan.elements[0]);
    const Probing probing = probe(image, noise, plan.elements[0], contour);
    Problem problem{.elements = {{probing.fit_px, 0, probing.edges.size()}},
                    .scatters = {{std::string(kRepeatability)}},
                    .quantities = {quantity_of(CharacteristicKind::kDiameter, {0})}};
    for (std::size_t i = 0; i < probing.edges.size(); ++i) {
      const RayEdge& edge = probing.edges[i];
      const Ray& ray = contour.hints[i].ray;
      problem.points.push_back(ray.at(edge.offset_px));
      problem.scatters[0].shifts.push_back(
          plain_grey_noise_term_px(edge, noise, plan.criterion, i, plan.trials) * ray.direction);
    }
    benchmark::DoNotOptimize(propagate(problem, pool, Engine::kPlain));
  }
}

void frame(benchmark::State& state, const std::string& plan, int threads) {
  ThreadPool pool(threads);
  const Inspector inspector(parse_plan(plan, "bench"), bore_job().knowledge, pool);
  for ([[maybe_unused]] auto _ : state) {
    if (!inspector.measure(bore_job().image.view(), "").complete()) state.SkipWithError("failed");
  }
}

BENCHMARK(plain)->Name("frame/plain")->UseRealTime();
BENCHMARK_CAPTURE(frame, one_thread, bore_plan(), 1)->UseRealTime();
BENCHMARK_CAPTURE(frame, two_threads, bore_plan(), 2)->UseRealTime();

}  // namespace
}  // namespace sigmaray::bench
