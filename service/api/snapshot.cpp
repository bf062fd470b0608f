#include "service/api/snapshot.h"

#include "acquisition/opencv_image.h"
#include "report/measurement/result_json.h"

namespace sigmaray {
namespace {

bool has_position(RayStatus status) {
  return status == RayStatus::kOk || status == RayStatus::kOutlier;
}

bool is_pictured(const ElementResult& element, const Inspector& inspector) {
  return element.view == inspector.images_per_result() - 1;
}

Json rays_json(const ElementResult& element, const Inspector& inspector) {
  if (!is_pictured(element, inspector)) return Json::array();
  return Json::array_of(element.points, [](const PointResult& point) {
    const Ray& ray = point.ray;
    return Json::object({{"from", ray.at(-ray.reach_px)},
                         {"to", ray.at(ray.reach_px)},
                         {"at", has_position(point.status) ? point.position_px : Json()}});
  });
}

// How [locate] and [frame] moved the plan: turned about the origin, then shifted.
Json pose_json(const Station::Latest& frame) {
  const Pose& motion = frame.points->alignment.motion;
  // Another view may have located the part.
  const Vec2 shift =
      frame.result->turn_deg ? motion.origin : frame.result->shift_px.value_or(Vec2{});
  return Json::object({{"turn_deg", motion.turn_deg()}, {"shift", shift}});
}

Json histogram_json(const CharacteristicResult& characteristic) {
  const auto& [from, to, counts] = characteristic.estimate.histogram;
  return Json::object({{"from", from}, {"to", to}, {"counts", counts}});
}

// Offsets are in pixels along the ray, from the nominal edge.
Json ray_json(const Station::Latest& frame, const NamedRay& wanted) {
  const auto& elements = frame.result->elements;
  const auto element = std::ranges::find(elements, wanted.element, &ElementResult::name);
  if (element == elements.end() || !is_pictured(*element, *frame.inspector) ||
      wanted.number >= element->points.size())
    return {};
  const PointResult& point = element->points[wanted.number];
  RayEdge edge = std::ranges::find(frame.points->elements, wanted.element, &ElementPoints::name)
                     ->edges[wanted.number];
  if (edge.profile.size() == 0) {
    const double reach_px = point.ray.reach_px;
    const int band_px = frame.inspector->plan().elements[element - elements.begin()].edge.band_px;
    edge = {.profile = Profile(frame.image->view(), point.ray, -reach_px, reach_px, band_px)};
  }
  const auto offset_px = [&](double sample) {
    return edge.bright_side * edge.profile.offset_px(sample);
  };
  Json profile = Json::array();
  for (int i = 0; i < edge.profile.size(); ++i)
    profile.push(Json::array({offset_px(i), edge.profile.grey()[i]}));
  Json json = Json::object(
      {{"element", wanted.element}, {"number", wanted.number}, {"profile", std::move(profile)}});
  if (!has_position(edge.status)) return json;

  const ThresholdWindow& window = edge.threshold.window;
  json.set("edge_px", edge.offset_px).set("threshold", edge.histogram.threshold());
  json.set("window_px",
           Json::array({offset_px(window.first + 1 - window.first_share),
                        offset_px(window.first + window.size - 2 + window.last_share)}));
  if (point.status != RayStatus::kOk) return json;
  return json.set("features", to_json(point.features));
}

}  // namespace

std::string encode_snapshot(const Station::Latest& frame, const SnapshotOptions& options) {
  const Image& image = *frame.image;
  const int factor = (std::max(image.width, image.height) - 1) / options.max_side + 1;
  cv::Mat picture;
  binned(as_mat(image.view()), factor).convertTo(picture, CV_8U, image.levels.grey_per_value());
  const std::chrono::duration<double, std::milli> age = std::chrono::steady_clock::now() - frame.at;
  Json json = Json::object({{"frame", frame.frame}, {"age_ms", age.count()}});
  json.set("picture", Json::object({{"width", image.width},
                                    {"height", image.height},
                                    {"factor", factor},
                                    {"columns", picture.cols},
                                    {"rows", picture.rows}}));
  if (!frame.failure.empty()) json.set("failure", frame.failure);
  if (frame.result) {
    const Result& result = *frame.result;
    const Inspector& inspector = *frame.inspector;
    json.set("plan", plan_id(inspector.plan()));
    if (const auto& model = inspector.context().model) json.set("model", model->version);
    json.set("result", frame.result_json()).set("pose", pose_json(frame));
    json.set("rays", Json::array_of(result.elements, rays_json, inspector));
    json.set("histograms", Json::array_of(result.characteristics, histogram_json));
    if (options.ray) json.set("ray", ray_json(frame, *options.ray));
  }
  return json.dump().append("\n").append(picture.ptr<char>(), picture.total());
}

}  // namespace sigmaray
