#include "inspection/inspector.h"

#include "core/error.h"
#include "core/stopwatch.h"
#include "inspection/evaluation/budget_terms.h"
#include "inspection/evaluation/evaluate_views.h"
#include "inspection/evaluation/pixel_mapping.h"
#include "inspection/extraction/extract_points.h"
#include "inspection/extraction/predict_repeatability.h"
#include "inspection/plan/read_views.h"

namespace sigmaray {
namespace {

constexpr int kFewTrials = 1000;

void check(const InputImage& shot, const std::optional<Calibration>& calibration) {
  const ImageView& image = shot.image;
  if (calibration &&
      (image.width != calibration->image_width || image.height != calibration->image_height)) {
    throw DataError("{}: the calibration {} is for another image size: {} x {} pixels, not {} x {}",
                    shot.name, calibration->name, calibration->image_width,
                    calibration->image_height, image.width, image.height);
  }
  if (shot.stage && !(norm(*shot.stage) <= 2 * kMaxStage)) {
    throw SettingsError("the stage position must be two numbers within ±{:.0f}", kMaxStage);
  }
  if (shot.temperature_c) check_temperature(*shot.temperature_c);
}

}  // namespace

Inspector::Inspector(Plan plan, MeasurementContext context, ThreadPool& pool)
    : plan_(std::move(plan)),
      context_(std::move(context)),
      pool_(&pool),
      normals_(std::make_shared<NormalPool>(plan_.seed)) {
  const PixelMapping must_exist(plan_, context_.calibration);
  if (const auto& file = context_.calibration; !context_.noise && file && file->noise) {
    context_.noise =
        CameraNoise{file->noise->curve, file->noise->levels, NoiseSource::kCalibration,
                    "the camera's curve of " + file->noise->provenance.date.substr(0, 10)};
  }
  if (!context_.noise && context_.model) context_.noise = noise_of(*context_.model);
}

void Inspector::expect_images(std::size_t count) const {
  if (count == images_per_result()) return;
  throw SettingsError("the plan takes {} images a measurement, one a [[view]], and here it gets {}",
                      images_per_result(), count);
}

Result Inspector::measure(const ImageView& image, std::string name) const {
  return measure(std::array{InputImage{image, std::move(name)}});
}

Result Inspector::measure(std::span<const InputImage> shots) const {
  expect_images(shots.size());
  if (plan_.views.empty()) return evaluate(look(shots[0], plan_));

  // The view that locates the part comes first, as the others' rays move with it.
  const std::size_t first = plan_.locate ? plan_.elements[plan_.locate->element].view : 0;
  std::vector<ImagePoints> sightings(shots.size());
  for (std::size_t step = 0; step < shots.size(); ++step) {
    const std::size_t view = (first + step) % shots.size();
    const Vec2 shift_px = sightings[first].result.shift_px.value_or(Vec2{});
    sightings[view] = look(shots[view], plan_of_view(plan_, view, shift_px));
    sightings[view].stage = shots[view].stage.value_or(plan_.views[view].stage);
  }
  return evaluate(sightings);
}

ImagePoints Inspector::look(const ImageView& image, std::string name) const {
  expect_images(1);
  return look(InputImage{image, std::move(name)}, plan_);
}

ImagePoints Inspector::look(const InputImage& shot, const Plan& part_of_plan) const {
  const Stopwatch stopwatch;
  check(shot, context_.calibration);
  std::optional<Plan> shortened;
  if (shot.trials && *shot.trials < plan_.trials) {
    const auto least = static_cast<int>(std::max(100.0, std::round(1 / (1 - plan_.coverage))));
    shortened.emplace(part_of_plan).trials = std::max(least, *shot.trials);
  }
  ImagePoints sighting =
      look_at(shot.image, shortened ? *shortened : part_of_plan, context_.noise, *normals_, *pool_);
  sighting.stage = shot.stage;
  sighting.temperature_c = shot.temperature_c;
  Result& result = sighting.result;
  result.image = shot.name;
  result.type = plan_.type;
  result.unit = plan_.unit;
  result.criterion = plan_.criterion;
  result.trials = shortened ? shortened->trials : plan_.trials;
  result.seed = plan_.seed;
  if (shortened) {
    result.diagnostics.add("trials-reduced",
                           "to keep within the frame budget, {} trials were run, not {}",
                           result.trials, plan_.trials);
  }
  if (result.trials < kFewTrials) {
    result.diagnostics.add("few-trials", "with {} trials, U is itself uncertain by about {:.0f} %",
                           result.trials, 100 / std::sqrt(result.trials));
  }
  predict_repeatability(context_.model, sighting);
  result.elapsed_ms = stopwatch.elapsed_ms();
  return sighting;
}

Result Inspector::evaluate(const ImagePoints& sighting) const {
  return evaluate(std::span(&sighting, 1));
}

Result Inspector::evaluate(std::span<const ImagePoints> sightings) const {
  const Stopwatch stopwatch;
  Result result = evaluate_sightings(plan_, context_.calibration, sightings, *pool_);
  result.elapsed_ms += stopwatch.elapsed_ms();
  return result;
}

}  // namespace sigmaray
