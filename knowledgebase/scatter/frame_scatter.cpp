#include "knowledgebase/scatter/frame_scatter.h"

#include <algorithm>

#include "core/statistics.h"
#include "core/transformed.h"
#include "knowledgebase/scatter/drift.h"

namespace sigmaray {
namespace {

// Both are conventions. Below 0.4, scaling up the residuals would more than double any misfit;
// twice the usual scatter is four standard errors with ten frames.
constexpr double kMinKept = 0.4;  // of a ray's noise in its residuals, for them to tell its own
constexpr double kRestless = 2;   // a ray this much livelier than the others counts less

// Divided by the expectation of a normal sample's standard deviation over the true one (c4).
double unbiased_sd(double sum_of_squares, int freedom) {
  const double nu = std::max(1, freedom);
  return std::sqrt(sum_of_squares / nu) / (1 - 1 / (4 * nu) + 1 / (32 * nu * nu));
}

double sum_of_squares(std::span<const double> values) {
  double sum = 0;
  for (const double value : values) sum += std::isnan(value) ? 0 : square(value);
  return sum;
}

// Keeps rays on something that moves by itself, such as a gear, from passing for shake.
void weigh_down_restless(const Motion& motion, std::span<RayTrack> tracks) {
  std::vector<double> ratios(tracks.size());
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    ratios[i] =
        tracks[i].weight * unbiased_sd(sum_of_squares(motion.residuals_px[i]), motion.freedom[i]);
  }
  const double limit = kRestless * std::max(1.0, median(ratios));
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    if (ratios[i] > limit) tracks[i].weight *= limit / ratios[i];
  }
}

// The root mean square over the rays.
double size_px(const Motion& motion, std::span<const RayTrack> tracks, const MotionVector& change) {
  double sum = 0;
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    sum += square(motion.basis[i].dot(change) / tracks[i].weight);
  }
  return std::sqrt(sum / static_cast<double>(tracks.size()));
}

// Without moves, which are noted in `scatter`, as is drift.
Motion steady_motion(std::span<const std::string_view> names, SessionScatter& scatter) {
  // A convention: a smaller step is sooner the rig settling, or its lamp, than a part that was
  // touched, and so will come again.
  constexpr double kMinMovePx = 0.15;
  const std::span<RayTrack> tracks = scatter.tracks;
  Motion motion(tracks, {});
  for (const std::size_t step : find_moves(motion.common)) {
    const double step_px = size_px(motion, tracks, motion.common[step] - motion.common[step - 1]);
    if (step_px >= kMinMovePx) scatter.moves.push_back(step);
    scatter.diagnostics.add(
        "part-moved", "the part moved before {}, its edges by {:.2g} px; training {}", names[step],
        step_px, step_px >= kMinMovePx ? "leaves the step out" : "counts so small a step as drift");
  }
  const std::vector<std::size_t>& cuts = scatter.moves;
  if (!cuts.empty()) motion = Motion(tracks, cuts);
  weigh_down_restless(motion, tracks);
  motion = Motion(tracks, cuts);
  scatter.common.freedom = static_cast<int>(names.size() - cuts.size()) - 1;
  if (const auto drift = find_drift(motion.common, cuts)) {
    scatter.diagnostics.add(
        "drift", "the edges drift by {:.2g} px over the frames; training counts this as drift",
        size_px(motion, tracks, *drift));
  }
  return motion;
}

// Half the mean square of successive differences is the variance of what is new in each frame.
void describe_steps(const Motion& motion, SessionScatter& scatter) {
  CommonScatter& common = scatter.common;
  for (std::size_t frame = 1; frame < motion.common.size(); ++frame) {
    if (std::ranges::binary_search(scatter.moves, frame)) continue;
    const MotionVector step = motion.common[frame] - motion.common[frame - 1];
    common.from_steps += step * step.transpose() / (2 * std::max(1, common.freedom));
  }
  for (std::size_t k = 0; k < kMotions; ++k) {
    const auto values =
        transformed(motion.common, [k](const MotionVector& each) { return each[k]; });
    common.correlations[k] = SeriesSums(values, scatter.moves).correlation();
  }
}

void describe_common(const Motion& motion, const MotionMatrix& unit_noise,
                     SessionScatter& scatter) {
  std::vector<double> ratios;
  for (std::size_t i = 0; i < scatter.rays.size(); ++i) {
    const double own_s_px = scatter.rays[i].own_s_px;
    if (own_s_px > 0) ratios.push_back(scatter.tracks[i].weight * own_s_px);
  }
  const double noise_variance = ratios.empty() ? 1 : square(mean(ratios));
  CommonScatter& common = scatter.common;
  const std::array<FrameMode, kMotions> units{{{.shift_px = {1, 0}},
                                               {.shift_px = {0, 1}},
                                               {.rotation_rad = 1},
                                               {.magnification = 1},
                                               {.to_bright_px = 1}}};
  for (std::size_t a = 0; a < kMotions; ++a)
    common.units.row(a) = motion.coordinates(scatter.tracks, units[a]);
  for (const RayTrack& track : scatter.tracks)
    common.part_px += track.from_centre_px / static_cast<double>(scatter.tracks.size());
  common.from_noise = noise_variance * unit_noise;
  for (const MotionVector& frame : motion.common)
    common.observed += frame * frame.transpose() / std::max(1, common.freedom);
}

}  // namespace

void analyse_frames(std::span<const std::string_view> frame_names, SessionScatter& scatter) {
  const Motion motion = steady_motion(frame_names, scatter);
  const Motion::NoiseSplit noise = motion.split_noise(scatter.correlation);
  for (std::size_t i = 0; i < scatter.rays.size(); ++i) {
    RayTrack& track = scatter.tracks[i];
    const std::vector<double>& residuals_px = motion.residuals_px[i];
    double seen = 0;
    for (std::size_t frame = 0; frame < frame_names.size(); ++frame) {
      double& offset_px = track.offsets_px[frame] =
          motion.basis[i].dot(motion.common[frame]) / track.weight;
      if (!std::isnan(residuals_px[frame])) seen += square(offset_px += residuals_px[frame]);
    }
    RayScatter& ray = scatter.rays[i];
    ray.freedom = std::max(1, motion.freedom[i]);
    ray.s_px = unbiased_sd(seen, ray.freedom);
    if (noise.kept[i] < kMinKept) continue;
    ray.own_s_px = unbiased_sd(sum_of_squares(residuals_px) / noise.kept[i], ray.freedom);
  }
  for (ElementScatter& element : scatter.elements) {
    std::vector<double> sums(frame_names.size());
    for (std::size_t i = 0; i < element.weights.size(); ++i) {
      const std::vector<double>& offsets_px = scatter.tracks[element.first + i].offsets_px;
      for (std::size_t frame = 0; frame < sums.size(); ++frame)
        sums[frame] += element.weights[i] * offsets_px[frame];
    }
    element.s_px = unbiased_sd(sum_of_squares(sums), scatter.common.freedom);
  }
  describe_common(motion, noise.common, scatter);
  describe_steps(motion, scatter);
  scatter.basis = motion.basis;
  for (RayTrack& track : scatter.tracks) track.offsets_px = std::vector<double>();
}

}  // namespace sigmaray
