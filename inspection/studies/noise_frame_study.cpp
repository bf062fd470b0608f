#include "inspection/studies/noise_frame_study.h"

#include <algorithm>
#include <set>

#include "core/error.h"
#include "core/fingerprint.h"
#include "core/statistics.h"
#include "core/transformed.h"
#include "inspection/evaluation/pixel_mapping.h"
#include "inspection/inspector.h"
#include "inspection/studies/edge_probes.h"
#include "inspection/studies/same_part.h"
#include "inspection/studies/session_builder.h"
#include "knowledgebase/training/frame_error_fit.h"

namespace sigmaray {
namespace {

constexpr int kStudyTrials = 2000;          // good to 1.6 %, where 40 frames give a scatter to 11 %
constexpr std::size_t kMaxBlankFrames = 3;  // so many first frames without the part end the search
// Five motions are fitted to the probes, and as many again must be left to check them.
constexpr std::size_t kMinProbes = 2 * kMotions;
// A convention: probes that scatter by this multiple of their noise, besides their common motion,
// are on something that moves by itself.
constexpr double kMaxProbeRatio = 3;

struct MeasuredFrames {
  SessionScatter scatter;
  // The row noise's shifts of the session's rays, one list a row.
  std::vector<std::vector<double>> row_shifts_px;
  bool still = true;  // else they show different or moving parts, and there is no scatter
};

// Nothing unless the plan's edges are in two or more frames.
std::optional<MeasuredFrames> measure_frames(Plan plan, const MeasurementContext& context,
                                             std::span<const InputImage> frames,
                                             ThreadPool& pool) try {
  plan.trials = kStudyTrials;
  plan.coverage = Plan().coverage;
  plan.interval = {};
  const Inspector inspector(plan, context, pool);
  const double unit_per_pixel = PixelMapping(plan, context.calibration).unit_per_pixel();
  SessionBuilder builder;
  SamePartCheck same_part;
  MeasuredFrames measured;
  std::size_t found = 0;
  for (std::size_t i = 0; i < frames.size() && (found > 0 || i < kMaxBlankFrames); ++i) {
    const std::vector<ImagePoints> views = inspector.extract(frames.subspan(i, 1));
    const Result result = inspector.evaluate(views);
    if (std::ranges::none_of(result.elements, &ElementResult::ok)) continue;
    builder.add(views[0], i);
    builder.add_values(plan, result, unit_per_pixel);
    same_part.add(result, unit_per_pixel);
    if (found++ == 0) measured.row_shifts_px = row_shifts_px(views[0]);
  }
  if (found < 2) return std::nullopt;
  if (!same_part.finding().empty()) return MeasuredFrames{.still = false};
  measured.scatter =
      scatter_of(builder.session(), 0, std::min(kMinFrames, static_cast<int>(found)));
  if (measured.scatter.rays.empty() || measured.scatter.common.freedom < 1) return std::nullopt;
  return measured;
} catch (const DataError&) {
  return std::nullopt;  // such as frames of another size than the calibration's
}

// The median ray's own scatter over its grey-noise term, where that is clearly above 1; else 0.
double own_ratio_in(const SessionScatter& scatter) {
  constexpr double kTermError = 0.1;     // twice what the term misses a simulated point by
  constexpr double kSignificant = 3;     // standard errors
  constexpr double kMedianError = 1.25;  // over a mean's
  std::vector<double> ratios;
  for (const RayScatter& ray : scatter.rays) {
    if (ray.own_s_px > 0) ratios.push_back(ray.own_s_px / ray.mean[Feature::kUMcm]);
  }
  if (ratios.empty()) return 0;
  const double freedom = scatter.common.freedom * static_cast<double>(ratios.size());
  const double ratio = median(ratios);
  return ratio > 1 + kTermError + kSignificant * kMedianError / std::sqrt(2 * freedom) ? ratio : 0;
}

void fit_beyond_known(MeasuredFrames& measured, const Model* model, NoiseFrameScatter& shown) {
  SessionScatter& scatter = measured.scatter;
  if (model != nullptr) scatter.common.expect(model->modes(scatter.common.part_px));
  for (const std::vector<double>& shifts_px : measured.row_shifts_px) scatter.expect(shifts_px);
  const FittedErrors errors = fit_frame_errors(std::array{&std::as_const(scatter)}, Frames::kFew);
  shown.frame_errors = errors.each_frame;
  shown.drift = errors.drift;
}

// One excess that chance cannot explain makes the others credible.
void mark_restless(NoiseFrameScatter& shown) {
  const bool restless =
      shown.own_ratio > 0 || std::ranges::any_of(shown.observed, [](const auto& each) {
        return each.second.is_clear_excess();
      });
  for (auto& [key, observed] : shown.observed) observed.restless = restless;
}

std::vector<InputImage> distinct_frames(std::span<const InputImage> frames) {
  std::vector<InputImage> distinct;
  std::set<std::uint64_t> seen;
  for (const InputImage& frame : frames) {
    if (!seen.insert(fingerprint(frame.image)).second) continue;
    distinct.push_back({.image = frame.image, .name = frame.name, .tags = frame.tags});
  }
  return distinct;
}

}  // namespace

NoiseFrameScatter study_noise_frames(const Plan& plan, const MeasurementContext& context,
                                     ThreadPool& pool) {
  const CameraNoise& noise = context.noise.value();
  const std::vector<InputImage> frames = distinct_frames(*noise.frames);
  const Setup setup{.type = plan.type,
                    .criterion = plan.criterion,
                    .bits = deepened(noise.levels, plan.bits.value_or(0)).bits()};
  const Model* model =
      context.model && mismatch(context.model->setup, setup).empty() ? &*context.model : nullptr;
  NoiseFrameScatter shown;
  // A model has learned row noise as the shake that it looks like.
  if (model == nullptr)
    shown.rows = row_noise_in(transformed(frames, &InputImage::image), noise.curve, noise.levels);
  MeasurementContext plain{
      .noise = noise.without_frames(), .calibration = context.calibration, .scatter = shown};

  std::optional<MeasuredFrames> measured;
  if (plan.views.empty()) measured = measure_frames(plan, plain, frames, pool);
  if (measured && measured->still) {
    fit_beyond_known(*measured, model, shown);
    if (shown.rows.share == 0) shown.own_ratio = own_ratio_in(measured->scatter);
    shown.observed = observed_in(std::array{&std::as_const(measured->scatter)});
    mark_restless(shown);
    shown.description =
        fmt::format("the scatter of this part in {} noise frames counts", measured->scatter.frames);
    shown.left_out =
        fmt::format("sudden moves, and shake or drift that {} noise frames are too few to show",
                    measured->scatter.frames);
    return shown;
  }
  if (!measured) {
    plain.calibration.reset();
    const Plan probes = edge_probes(plan, frames.front().image, noise.curve);
    if (probes.elements.size() >= kMinProbes)
      measured = measure_frames(probes, plain, frames, pool);
  }
  if (measured && measured->scatter.rays.size() >= kMinProbes &&
      own_ratio_in(measured->scatter) < kMaxProbeRatio) {
    fit_beyond_known(*measured, model, shown);
    shown.description = fmt::format("the motion of other edges in {} noise frames counts",
                                    measured->scatter.frames);
    shown.left_out =
        "sudden moves, slow drift, and what flicker and air do to this part's own edges (the noise "
        "frames were not measured with this plan)";
  } else if (model == nullptr) {
    shown.description = "shake is unknown, as the noise frames show no still edges";
    shown.left_out = "shake, flicker and drift (unknown: the noise frames show no still edges)";
  }
  return shown;
}

}  // namespace sigmaray
