#include "inspection/inspector.h"

#include <chrono>

#include "core/error.h"
#include "inspection/evaluation.h"
#include "inspection/look.h"
#include "inspection/prediction.h"

namespace sigmaray {
namespace {

constexpr int kFewTrials = 1000;

class Stopwatch {
 public:
  double elapsed_ms() const {
    return std::chrono::duration<double, std::milli>(Clock::now() - start_).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

}  // namespace

Inspector::Inspector(Plan plan, Knowledge knowledge, ThreadPool& pool)
    : plan_(std::move(plan)),
      knowledge_(std::move(knowledge)),
      pool_(&pool),
      normals_(std::make_shared<NormalPool>(plan_.seed)) {
  unit_per_pixel(plan_);
  if (!knowledge_.noise && knowledge_.model) knowledge_.noise = noise_of(*knowledge_.model);
}

Result Inspector::measure(const ImageView& image, std::string name) const {
  return evaluate(look(image, std::move(name)));
}

Sighting Inspector::look(const ImageView& image, std::string name) const {
  const Stopwatch stopwatch;
  Sighting sighting = look_at(image, plan_, knowledge_.noise, *normals_, *pool_);
  Result& result = sighting.result;
  result.image = std::move(name);
  result.type = plan_.type;
  result.unit = plan_.unit;
  result.criterion = plan_.criterion;
  result.trials = plan_.trials;
  result.seed = plan_.seed;
  if (plan_.trials < kFewTrials) {
    result.warnings.push_back(fmt::format("with {} trials, U is itself uncertain by about {:.0f} %",
                                          plan_.trials, 100 / std::sqrt(plan_.trials)));
  }
  predict_repeatability(knowledge_.model, sighting);
  result.elapsed_ms = stopwatch.elapsed_ms();
  return sighting;
}

Result Inspector::evaluate(Sighting sighting) const {
  const Stopwatch stopwatch;
  Result result = evaluate_sighting(plan_, std::move(sighting), *pool_);
  result.elapsed_ms += stopwatch.elapsed_ms();
  return result;
}

}  // namespace sigmaray
