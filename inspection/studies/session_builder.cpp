#include "inspection/studies/session_builder.h"

#include "core/camera_facts.h"
#include "core/error.h"
#include "core/version.h"
#include "inspection/evaluation/repeat_terms.h"
#include "inspection/sensor/sensor_image.h"

namespace sigmaray {

namespace {

// Added rays differ from frame to frame, so a session has none.
bool is_planned(const ImagePoints& found, std::size_t used) {
  const auto [element, ray] = found.points.used[used];
  return ray < found.elements[element].planned();
}

}  // namespace

// The rays stay where they lay in the first frame that showed the part.
void SessionBuilder::take_rays(const ImagePoints& found) {
  session_.setup = found.setup;

  session_.settings = {{"version", software_version()},
                       {"noise", std::string(name_of(found.noise.camera.source))}};
  if (!found.noise.transfer.linear()) {
    session_.settings[std::string(kCameraPrefix) + kDeclaredGammaFact] =
        gamma_fact(found.noise.transfer);
  }
  session_.levels = found.noise.levels;
  session_.noise = found.noise.camera.curve;
  session_.elements.clear();
  session_.rays.clear();
  std::vector<int> first_ray;
  for (const ElementPoints& element : found.elements) {
    const int own = static_cast<int>(session_.elements.size());
    session_.elements.push_back({element.name, element.fit_px.kind});
    first_ray.push_back(static_cast<int>(session_.rays.size()));
    for (int i = 0; i < static_cast<int>(element.planned()); ++i) {
      const Ray& ray = element.rays[i];
      session_.rays.push_back({own, i, ray.origin_px, ray.direction,
                               element.polarity == Polarity::kLightToDark ? -1 : 1});
    }
  }
  const auto ray_of = [&](int used) {
    return first_ray[found.points.used[used].element] +
           static_cast<int>(found.points.used[used].ray);
  };
  session_.shared_pixels.clear();
  const auto share = [&](int first, int second, double correlation) {
    if (first == second || !is_planned(found, first) || !is_planned(found, second)) return;
    session_.shared_pixels.push_back({ray_of(first), ray_of(second), correlation});
  };
  for (int i = 0; i < std::ssize(found.points.shared.leader); ++i)
    share(found.points.shared.leader[i], i, 1);
  for (const auto& [first, second, correlation] : found.points.shared.overlaps)
    share(first, second, correlation);
  rays_seen_ = found.points.used.size();
}

void SessionBuilder::add(const ImagePoints& found, std::uint64_t fingerprint) {
  const ImageView& image = found.input.image;
  if (session_.frames.empty()) {
    session_.image_width = image.width;
    session_.image_height = image.height;
  } else if (image.width != session_.image_width || image.height != session_.image_height) {
    throw DataError("{} has {} x {} pixels, but the frames before it have {} x {}",
                    found.input.name, image.width, image.height, session_.image_width,
                    session_.image_height);
  }
  if (rays_seen_ == 0) take_rays(found);

  SessionFrame& frame = session_.frames.emplace_back(SessionFrame{found.input.name, fingerprint});
  std::size_t used = 0;  // in the order of the rays
  for (const SessionRay& ray : session_.rays) {
    const ElementPoints& element = found.elements[ray.element];
    std::optional<Observation>& observation = frame.observations.emplace_back();
    if (element.edges[ray.index].status != RayStatus::kOk) continue;
    while (!is_planned(found, used)) ++used;
    const Observation seen{dot(element.position_px(ray.index) - ray.origin_px, ray.direction),
                           found.points.features[used++]};
    if (element.failure.empty()) observation = seen;
  }
}

void SessionBuilder::add_values(const Plan& plan, const Result& result, double unit_per_pixel) {
  for (const CharacteristicResult& item : result.characteristics) {
    if (!item.ok()) continue;
    ValueSeries& series = session_.values[scatter_key(plan, item.plan)];
    if (series.values.size() == session_.frames.size()) continue;  // the plan asks for it twice
    const double per_pixel = value_per_pixel(item.plan, unit_per_pixel);
    series.values.resize(session_.frames.size(), NAN);
    series.values.back() = item.estimate.value / per_pixel;
    const auto count = static_cast<double>(
        std::ranges::count_if(series.values, [](double value) { return !std::isnan(value); }));
    const auto take = [&](double& rms, double next) {
      rms = std::sqrt(square(rms) + (square(next) - square(rms)) / count);
    };
    take(series.predicted, item.estimate.u_repeat / per_pixel);
    take(series.point_u_px, point_u_px(plan, item.plan, result.elements));
  }
}

std::vector<std::vector<double>> row_shifts_px(const ImagePoints& found) {
  std::vector<std::size_t> first_ray{0};
  for (const ElementPoints& element : found.elements)
    first_ray.push_back(first_ray.back() + element.planned());
  std::vector<std::vector<double>> rows;
  for (const std::vector<RowShift>& row : found.repeatability.rows) {
    std::vector<double>& shifts_px = rows.emplace_back(first_ray.back());
    for (const auto& [used, shift_px] : row) {
      const auto [element, ray] = found.points.used[used];
      if (is_planned(found, used)) shifts_px[first_ray[element] + ray] = shift_px;
    }
  }
  return rows;
}

}  // namespace sigmaray
