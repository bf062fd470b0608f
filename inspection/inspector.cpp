#include "inspection/inspector.h"

#include "core/error.h"
#include "core/stopwatch.h"
#include "inspection/evaluation/apply_doubts.h"
#include "inspection/evaluation/budget_terms.h"
#include "inspection/evaluation/evaluate_views.h"
#include "inspection/evaluation/pixel_mapping.h"
#include "inspection/extraction/extract_points.h"
#include "inspection/studies/noise_frame_study.h"
#include "uncertainty/edge_trials/grey_noise_term.h"

namespace sigmaray {
namespace {

void check(const InputImage& input, const std::optional<Calibration>& calibration) {
  const ImageView& image = input.image;
  if (image.data == nullptr) throw DataError("this part's view {} could not be read", input.name);
  if (calibration &&
      (image.width != calibration->image_width || image.height != calibration->image_height)) {
    throw DataError("{}: the calibration {} is for another image size: {} x {} pixels, not {} x {}",
                    input.name, calibration->name, calibration->image_width,
                    calibration->image_height, image.width, image.height);
  }
  if (input.stage && !(norm(*input.stage) <= 2 * kMaxStage)) {
    throw SettingsError("the stage position must be two numbers within ±{:.0f}", kMaxStage);
  }
  if (input.temperature_c) check_temperature(*input.temperature_c);
}

}  // namespace

Inspector::Inspector(Plan plan, MeasurementContext context, ThreadPool& pool)
    : plan_(std::move(plan)),
      context_(std::move(context)),
      pool_(&pool),
      normals_(std::make_shared<NormalPool>(plan_.seed)) {
  const PixelMapping must_exist(plan_, context_.calibration);
  if (!context_.noise) {
    context_.scatter.reset();
  } else if (context_.noise->frames) {
    context_.scatter = study_noise_frames(plan_, context_, pool);
  }
}

std::vector<ImagePoints> Inspector::extract(std::span<const InputImage> images) const {
  if (images.size() != images_per_result()) {
    throw SettingsError(
        "the plan takes {} images a measurement, one a [[view]], and here it gets {}",
        images_per_result(), images.size());
  }
  for (const InputImage& input : images) check(input, context_.calibration);
  // The view that locates the part comes first, as the others' rays move with it.
  const std::size_t first = plan_.locate ? plan_.elements[plan_.locate->element].view : 0;
  std::vector<ImagePoints> views(images.size());
  for (std::size_t step = 0; step < images.size(); ++step) {
    const std::size_t view = (first + step) % images.size();
    views[view] =
        extract_view(images[view], view, views[first].alignment.shift_px.value_or(Vec2{}));
  }
  return views;
}

ImagePoints Inspector::extract_view(const InputImage& input, std::size_t view,
                                    Vec2 shift_px) const {
  Plan own = plan_.views.empty() ? plan_ : plan_of_view(plan_, view, shift_px);
  const bool shortened = input.trials && *input.trials < plan_.trials;
  if (shortened) {
    const auto least = static_cast<int>(std::max(100.0, std::round(1 / (1 - plan_.coverage))));
    own.trials = std::max(least, *input.trials);
  }
  ImagePoints points = extract_points(input, own, context_, *normals_, *pool_);
  if (shortened) {
    points.diagnostics.add("trials-reduced",
                           "to keep within the frame budget, {} trials were run, not {}",
                           own.trials, plan_.trials);
  }
  return points;
}

Result Inspector::evaluate(std::span<const ImagePoints> views) const {
  const Stopwatch stopwatch;
  Result result = evaluate_views(plan_, context_.calibration, views, *pool_);
  result.diagnostics.merge(context_.diagnostics(plan_.type));
  for (const ImagePoints& view : views) result.diagnostics.merge(context_.diagnostics(view.input));
  apply_doubts(plan_, result);
  result.elapsed_ms += stopwatch.elapsed_ms();
  return result;
}

}  // namespace sigmaray
