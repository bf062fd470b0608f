#include "inspection/studies/session_builder.h"

#include "core/error.h"
#include "core/fingerprint.h"
#include "core/version.h"
#include "inspection/extraction/predict_repeatability.h"

namespace sigmaray {

// The rays stay where they lay in the first frame that showed the part.
void SessionBuilder::lay_rays(const ImagePoints& sighting) {
  const Result& result = sighting.result;
  session_.setup = setup_of(result);
  session_.plan_text = inspector_->plan().text;
  session_.settings = {{"version", software_version()},
                       {"noise", std::string(name_of(result.noise.source))}};
  session_.levels = sighting.levels;
  session_.noise = sighting.noise.curve;
  session_.elements.clear();
  session_.rays.clear();
  std::vector<int> first_ray;
  for (const ElementResult& element : result.elements) {
    const int own = static_cast<int>(session_.elements.size());
    session_.elements.push_back({element.name, element.kind});
    first_ray.push_back(static_cast<int>(session_.rays.size()));
    for (int i = 0; i < std::ssize(element.points); ++i) {
      const Ray& ray = element.points[i].ray;
      session_.rays.push_back({own, i, ray.origin_px, ray.direction,
                               element.polarity == Polarity::kLightToDark ? -1 : 1});
    }
  }
  const auto ray_of = [&](int used) {
    return first_ray[sighting.used[used].element] + static_cast<int>(sighting.used[used].ray);
  };
  session_.shared_pixels.clear();
  for (int i = 0; i < std::ssize(sighting.shared.leader); ++i) {
    const int leader = sighting.shared.leader[i];
    if (leader != i) session_.shared_pixels.push_back({ray_of(leader), ray_of(i), 1});
  }
  for (const auto& [first, second, correlation] : sighting.shared.overlaps) {
    session_.shared_pixels.push_back({ray_of(first), ray_of(second), correlation});
  }
  rays_seen_ = sighting.used.size();
}

void SessionBuilder::note_texture(const ImageView& image, const NoiseReport& known) {
  ThreadPool alone;
  Plan plan = inspector_->plan();
  plan.unit = Unit::kPixel;
  const NoiseReport own = Inspector(plan, {}, alone).look(image, "").result.noise;
  session_.settings[kTextureSetting] = fmt::format("{:.3f}", own.sd_grey / known.sd_grey);
}

Result SessionBuilder::add(const ImageView& image, const std::string& name) {
  ImagePoints sighting = inspector_->look(image, name);
  const bool unlaid = rays_seen_ == 0;
  add(sighting, {image.width, image.height, fingerprint(image)});
  if (unlaid) note_texture(image, sighting.result.noise);
  return inspector_->evaluate(sighting);
}

void SessionBuilder::add(const ImagePoints& sighting, const FrameFacts& image) {
  const std::string& name = sighting.result.image;
  if (session_.frames.empty()) {
    session_.image_width = image.width;
    session_.image_height = image.height;
  } else if (image.width != session_.image_width || image.height != session_.image_height) {
    throw DataError("{} has {} x {} pixels, but the frames before it have {} x {}", name,
                    image.width, image.height, session_.image_width, session_.image_height);
  }
  if (rays_seen_ == 0) lay_rays(sighting);

  SessionFrame& frame = session_.frames.emplace_back(SessionFrame{name, image.fingerprint});
  for (const SessionRay& ray : session_.rays) {
    const ElementResult& element = sighting.result.elements[ray.element];
    const PointResult& point = element.points[ray.index];
    std::optional<Observation>& observation = frame.observations.emplace_back();
    if (element.ok() && point.status == RayStatus::kOk) {
      observation = {dot(point.position_px - ray.origin_px, ray.direction), point.features};
    }
  }
}

}  // namespace sigmaray
