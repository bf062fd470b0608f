#include "edge/ray_edge.h"

#include <algorithm>

#include "core/statistics.h"
#include "edge/fade.h"
#include "edge/noise_response.h"

namespace sigmaray {
namespace {

constexpr double kMaxHalfWidthPx = 120;  // a convention, which bounds the work
constexpr double kMinHalfWidth = 2;  // samples: the fewest that hold an edge and both its levels
// Halfway to a like step so far away, that step has risen by 4 %, which the clamp at 10 % cuts off.
constexpr double kMinGapInBlurs = 3.5;
constexpr double kFullGapShare = 1.25;  // of the least gap: 1 px more, or a few times its scatter
// To either side, over which the blur is pooled. The median of 21 scatters by 0.27 of one ray's.
constexpr int kNeighbours = 10;

bool form_a_ring(std::span<const EdgeHint> hints) {
  if (hints.size() < 4) return false;
  const Vec2 first = hints.front().ray.at(0);
  return norm(hints.back().ray.at(0) - first) < 1.001 * norm(hints[1].ray.at(0) - first);
}

// The median of each value and its neighbours.
std::vector<double> pooled(const std::vector<double>& values, bool ring) {
  const int size = static_cast<int>(values.size());
  const int width = std::min(size, 2 * kNeighbours + 1);
  std::vector<double> medians(size);
  std::vector<double> near(width);
  for (int i = 0; i < size; ++i) {
    const int first = ring ? i - width / 2 + size : std::clamp(i - kNeighbours, 0, size - width);
    for (int k = 0; k < width; ++k) near[k] = values[(first + k) % size];
    medians[i] = median(near);
  }
  return medians;
}

// One ray on its way from a hint to an edge.
class Detection {
 public:
  Detection(const EdgeHint& hint, const GreyNoise& noise, RayEdge& edge)
      : hint_(&hint), noise_(&noise), edge_(&edge) {
    edge.bright_side = hint.transition.height > 0 ? 1 : -1;
    edge.gap_px = std::min(hint.gap_before_px, hint.gap_after_px);
    gap_dark_px_ = edge.bright_side > 0 ? hint.gap_before_px : hint.gap_after_px;
    gap_bright_px_ = edge.bright_side > 0 ? hint.gap_after_px : hint.gap_before_px;
  }

  // Samples the ray from dark to light and fits a step in a narrow window, for the blur.
  void sample_profile(const ImageView& image, const EdgeOptions& options, double blur_px) {
    Ray ray = hint_->ray;
    ray.direction = edge_->bright_side * ray.direction;
    const double offset_px = edge_->bright_side * hint_->transition.offset_px;
    const double margin_px = std::min(kMaxHalfWidthPx, step_half_width_px(1.3 * blur_px)) + 7;
    edge_->profile = Profile(image, ray, std::min(-ray.reach_px, offset_px - margin_px),
                             std::max(ray.reach_px, offset_px + margin_px), options.band_px);
    edge_->position = profile().position(offset_px);
    edge_->blur_px = blur_px;
    const double reach = half_width() + 0.5;
    edge_->step = fit_step(profile(), *noise_, {reach, reach},
                           {grey_near(edge_->position - reach), grey_near(edge_->position + reach),
                            edge_->position, blur_px / profile().step_px()});
  }

  double fitted_blur_px() const {
    return edge_->step ? edge_->step->blur * profile().step_px() : edge_->blur_px;
  }

  RayStatus measure(Criterion criterion, double blur_px) {
    edge_->blur_px = blur_px;
    const double least_gap_px = std::max(2 * kMinHalfWidth, kMinGapInBlurs * blur_px);
    if (edge_->gap_px < least_gap_px) return RayStatus::kEdgesTooClose;
    if (profile().size() < kMinSamples) return RayStatus::kOutsideImage;
    mark_own_stretch();
    const std::span<const double> grey = profile().grey();
    edge_->histogram = analyse_histogram(grey.subspan(edge_->own_first, edge_->own_size));
    edge_->threshold =
        find_threshold_edge(grey, edge_->histogram.threshold(), edge_->position, half_width());
    if (edge_->threshold.status != RayStatus::kOk) return edge_->threshold.status;
    edge_->position = edge_->threshold.reading.position;
    edge_->weight = hint_->weight * edge_->threshold.weight *
                    fade(edge_->gap_px / least_gap_px, kFullGapShare, 1);
    if (criterion == Criterion::kProfileFit && !fit_profile()) return RayStatus::kNoEdge;
    edge_->offset_px = edge_->bright_side * profile().offset_px(edge_->position);
    const ThresholdWindow& window = edge_->threshold.window;
    for (int i = 1; i < window.size - 1; ++i) edge_->clipped |= profile().clipped(window.first + i);
    return RayStatus::kOk;
  }

 private:
  const Profile& profile() const { return edge_->profile; }

  double grey_near(double position) const {
    return profile()
        .grey()[static_cast<int>(std::clamp(position + 0.5, 0.0, profile().size() - 1.0))];
  }

  double samples(double length_px) const {
    return std::max(kMinHalfWidth, std::min(length_px, kMaxHalfWidthPx) / profile().step_px());
  }

  double half_width() const {
    return samples(std::min(
        {threshold_half_width_px(edge_->blur_px), edge_->gap_px / 2, room_px(edge_->gap_px)}));
  }

  // How far the plateau before a neighbouring contour extends: up to 3 blurs and a pixel from it.
  // The two floors are conventions.
  double room_px(double gap_px) const {
    return std::max(0.4 * gap_px, gap_px - std::max(3.5, 3 * edge_->blur_px + 1));
  }

  void mark_own_stretch() {
    const double least = half_width() + 2;
    const double reach_px = hint_->ray.reach_px;
    const double from = std::max(profile().position(-reach_px),
                                 edge_->position - room_px(gap_dark_px_) / profile().step_px());
    const double to = std::min(profile().position(reach_px),
                               edge_->position + room_px(gap_bright_px_) / profile().step_px());
    const double first = std::max(0.0, std::min(from, edge_->position - least));
    const double last = std::min(profile().size() - 1.0, std::max(to, edge_->position + least));
    edge_->own_first = static_cast<int>(std::lround(first));
    edge_->own_size = static_cast<int>(std::lround(last)) - edge_->own_first + 1;
  }

  bool fit_profile() {
    if (!edge_->step) return false;
    const double reach_px = step_half_width_px(edge_->blur_px);
    const StepWindow window{samples(std::min(reach_px, room_px(gap_dark_px_))),
                            samples(std::min(reach_px, room_px(gap_bright_px_)))};
    edge_->step = fit_step(profile(), *noise_, window, *edge_->step);
    if (!edge_->step) return false;
    edge_->position = edge_->step->position;
    edge_->threshold.feedback = 1;  // the fit's sensitivities include their own
    return describe_step_response(*noise_, window, *edge_);
  }

  const EdgeHint* hint_;
  const GreyNoise* noise_;
  RayEdge* edge_;
  double gap_dark_px_ = 0;
  double gap_bright_px_ = 0;
};

}  // namespace

double linear_sd_px(const RayEdge& edge) {
  double variance = 0;
  for (std::size_t i = 0; i < edge.sd.size(); ++i)
    variance += square(edge.sensitivity[i] * edge.sd[i]);
  return std::sqrt(variance) * edge.profile.step_px() * edge.threshold.feedback;
}

RayEdge threshold_edge_on(Profile profile, const GreyNoise& noise, const EdgeHint& hint,
                          double blur_px) {
  RayEdge edge{.status = hint.status, .profile = std::move(profile)};
  if (hint.status != RayStatus::kOk) return edge;
  edge.position = edge.profile.position(hint.transition.offset_px);
  edge.status = Detection(hint, noise, edge).measure(Criterion::kDynamicThreshold, blur_px);
  return edge;
}

std::vector<RayEdge> find_edges(const ImageView& image, const GreyNoise& noise,
                                const EdgeOptions& options, std::span<const EdgeHint> hints,
                                ThreadPool& pool) {
  std::vector<RayEdge> edges(hints.size());
  std::vector<Detection> detections;
  std::vector<RayEdge*> detected;
  std::vector<double> blurs_px;
  for (std::size_t i = 0; i < hints.size(); ++i) {
    edges[i].status = hints[i].status;
    if (hints[i].status != RayStatus::kOk) continue;
    detections.emplace_back(hints[i], noise, edges[i]);
    detected.push_back(&edges[i]);
    blurs_px.push_back(hints[i].transition.blur_px);
  }
  const bool ring = form_a_ring(hints);
  blurs_px = pooled(blurs_px, ring);
  pool.for_each(detections.size(), [&](std::size_t i, int) {
    detections[i].sample_profile(image, options, blurs_px[i]);
    blurs_px[i] = detections[i].fitted_blur_px();
  });
  blurs_px = pooled(blurs_px, ring);
  pool.for_each(detections.size(), [&](std::size_t i, int) {
    detected[i]->status = detections[i].measure(options.criterion, blurs_px[i]);
  });
  if (options.criterion == Criterion::kDynamicThreshold) {
    describe_threshold_response(noise, edges, pool);
  }
  return edges;
}

}  // namespace sigmaray
