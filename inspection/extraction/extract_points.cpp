#include "inspection/extraction/extract_points.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/random_stream.h"
#include "features/ray_features.h"
#include "inspection/alignment/follow_datums.h"
#include "inspection/alignment/locate.h"

namespace sigmaray {
namespace {

class Look {
 public:
  Look(ImageView image, const Plan& plan, ThreadPool& pool)
      : image_(image), plan_(&plan), pool_(&pool), elements_(plan.elements) {}

  void choose_noise(const std::optional<CameraNoise>& known) {
    if (plan_->bits) image_.levels = deepened(image_.levels, *plan_->bits);
    if (known) {
      CameraNoise noise = *known;
      if (plan_->bits) noise.levels = deepened(noise.levels, *plan_->bits);
      noise_known_ = noise.suits(image_.levels);
      if (noise_known_) {
        image_.levels = deepened(image_.levels, noise.levels.bits());
        use(std::move(noise));
        return;
      }
      sighting_.result.diagnostics.add(
          "noise-depth-differs",
          "the known noise is of a {}-bit camera and this image shows {} bits, so its "
          "own noise is used; if it is the same camera, set [image] bits in the plan",
          noise.levels.bits(), image_.levels.bits());
    }
    use(CameraNoise::from_image(image_));
  }

  // Returns why the part was not found, if it was not.
  std::string locate_part() {
    if (!plan_->locate) return {};
    const ElementPlan& element = plan_->elements[plan_->locate->element];
    const Location location = locate(image_, table_, element, plan_->locate->reach_px);
    sighting_.result.diagnostics.merge(location.diagnostics);
    if (!location.failure.empty()) {
      return fmt::format("'{}' was not located: {}", element.name, location.failure);
    }
    sighting_.result.shift_px = location.shift_px;
    move_plan({location.shift_px});
    return {};
  }

  void follow_datums() {
    if (!plan_->frame || !plan_->views.empty()) return;
    Alignment alignment =
        align(image_, table_, *plan_, *plan_->frame, sighting_.result.shift_px.value_or(Vec2{}));
    sighting_.result.diagnostics.merge(alignment.diagnostics);
    if (!alignment.failure.empty()) {
      sighting_.result.diagnostics.add(
          "plan-not-turned", "the plan was not turned with the part: {}", alignment.failure);
      return;
    }
    sighting_.result.turn_deg = alignment.motion.turn_deg();
    move_plan(alignment.motion);
  }

  // Threads share out the elements, or the rays of a single one.
  void probe_elements() {
    std::vector<Contour> contours(elements_.size());
    pool_->for_each(contours.size(), [&](std::size_t i, int) {
      contours[i] = find_contour(image_, table_, elements_[i], *pool_);
    });
    if (!noise_known_ || sighting_.noise.texture) {
      CameraNoise own = CameraNoise::from_image(image_, contours);
      noise_known_ = noise_known_ && !sighting_.noise.contradicted_by(own, image_, contours);
      if (!noise_known_) use(std::move(own));
    }
    probings_.resize(contours.size());
    pool_->for_each(contours.size(), [&](std::size_t i, int) {
      probings_[i] = probe(image_, table_, elements_[i], contours[i], *pool_);
    });
    for (std::size_t i = 0; i < contours.size(); ++i) report(i, contours[i]);
  }

  void fail_elements(const std::string& reason) {
    for (const ElementPlan& element : elements_) {
      ElementResult& result = add_result(element, reason);
      for (const Ray& ray : element_rays(element)) result.points.push_back({.ray = ray});
    }
  }

  void add_grey_noise_terms(const NormalPool& normals) {
    const std::vector<RayIndex>& used = sighting_.used;
    std::vector<std::optional<Footprint>> found(used.size());
    const NoiseCurve& curve = sighting_.noise.curve;
    pool_->for_each(used.size(), [&](std::size_t i, int) {
      const RayEdge& edge = probings_[used[i].element].edges[used[i].ray];
      PointResult& point = sighting_.point(used[i]);
      point.u_px =
          found[i].emplace(edge, curve.correlation_x, curve.correlation_y).scatter_factor() *
          grey_noise_term_px(edge, plan_->criterion, normals, subkey(used[i].element, used[i].ray),
                             plan_->trials);
      point.features = describe_ray(edge);
      point.features[Feature::kUMcm] = point.own_u_px = point.u_px;
    });
    std::vector<Footprint> footprints;
    footprints.reserve(found.size());
    for (auto& footprint : found) footprints.push_back(std::move(*footprint));
    sighting_.shared = find_shared_noise(footprints);
  }

  std::vector<ElementPoints> take_probings() { return std::move(probings_); }

  ImagePoints finish() {
    sighting_.levels = image_.levels;
    sighting_.image_centre_px = image_centre_px(image_.width, image_.height);
    sighting_.result.bits = image_.levels.bits();
    report_noise();
    note_conditions();
    return std::move(sighting_);
  }

 private:
  void move_plan(const Pose& motion) {
    for (std::size_t i = 0; i < elements_.size(); ++i) {
      elements_[i] = moved(plan_->elements[i], motion);
    }
  }

  void use(CameraNoise noise) {
    table_ = noise.table(image_.levels);
    sighting_.noise = std::move(noise);
  }

  ElementResult& add_result(const ElementPlan& element, const std::string& failure) {
    return sighting_.result.elements.emplace_back(
        ElementResult{.name = element.name, .kind = element.kind, .failure = failure});
  }

  void report(std::size_t index, const Contour& contour) {
    const ElementPoints& probing = probings_[index];
    ElementResult& element = add_result(elements_[index], probing.failure);
    element.fit_px = probing.fit_px;
    element.polarity = contour.polarity;
    element.blur_px = probing.blur_px;
    element.selection_sd_px = probing.selection_sd_px;
    element.borderline = probing.borderline;
    sighting_.result.diagnostics.merge(probing.diagnostics);
    element.points.reserve(probing.edges.size());
    for (std::size_t i = 0; i < probing.edges.size(); ++i) {
      const RayEdge& edge = probing.edges[i];
      const Ray& ray = contour.hints[i].ray;
      element.points.push_back({.ray = ray,
                                .status = edge.status,
                                .position_px = ray.at(edge.offset_px),
                                .clipped = edge.clipped});
      if (edge.status == RayStatus::kOk) sighting_.used.push_back({index, i});
    }
  }

  void note_conditions() {
    std::vector<double> counts(probings_.size());
    for (const RayIndex index : sighting_.used) ++counts[index.element];
    for (const RayIndex index : sighting_.used) {
      const RayEdge& edge = probings_[index.element].edges[index.ray];
      const auto grey = std::span(edge.profile.grey())
                            .subspan(edge.threshold.window.first, edge.threshold.window.size);
      const double share = 1 / counts[index.element];
      EdgeConditions& conditions = sighting_.result.elements[index.element].conditions;
      conditions.blur_px += share * edge.blur_px;
      conditions.contrast += share * sighting_.point(index).features[Feature::kKSp];
      if (std::ranges::min(grey.last(2)) > kWhite - 1e-6) conditions.white_clipped += share;
      if (std::ranges::max(grey.first(2)) == 0) conditions.black_clipped += share;
    }
  }

  void report_noise() {
    const CameraNoise& noise = sighting_.noise;
    double level = 0;
    std::size_t assumed = 0;
    for (const RayIndex index : sighting_.used) {
      const double middle = sighting_.point(index).features[Feature::kIM];
      level += middle / static_cast<double>(sighting_.used.size());
      if (noise.is_extrapolated(middle, image_.levels)) ++assumed;
    }
    sighting_.result.noise = {noise.source, noise.description, std::sqrt(table_.variance(level))};
    if (noise_known_ && 2 * assumed > sighting_.used.size()) {
      sighting_.result.diagnostics.add(
          "noise-extrapolated",
          "the noise was not measured at these edges' grey levels, so it is extrapolated");
    }
  }

  ImageView image_;
  const Plan* plan_;
  ThreadPool* pool_;
  std::vector<ElementPlan> elements_;  // where they lie in this image
  bool noise_known_ = false;
  GreyNoise table_;
  std::vector<ElementPoints> probings_;
  ImagePoints sighting_;
};

}  // namespace

ImagePoints look_at(ImageView image, const Plan& plan, const std::optional<CameraNoise>& known,
                    const NormalPool& normals, ThreadPool& pool) {
  Look look(image, plan, pool);
  look.choose_noise(known);
  if (const std::string failure = look.locate_part(); failure.empty()) {
    look.follow_datums();
    look.probe_elements();
    look.add_grey_noise_terms(normals);
  } else {
    look.fail_elements(failure);
  }
  return look.finish();
}

std::vector<ElementPoints> probings_in(ImageView image, const Plan& plan,
                                       const std::optional<CameraNoise>& known, ThreadPool& pool) {
  Look look(image, plan, pool);
  look.choose_noise(known);
  if (!look.locate_part().empty()) return {};
  look.follow_datums();
  look.probe_elements();
  return look.take_probings();
}

}  // namespace sigmaray
