// The routes that the operator's page needs besides the machine's.

#include "acquisition/files/image_file.h"
#include "core/formats/toml.h"
#include "service/api/routes.h"
#include "service/api/snapshot.h"

namespace sigmaray {
namespace {

SnapshotOptions snapshot_options(const Arguments& arguments) {
  SnapshotOptions options;
  options.max_side = arguments.whole("side", 16, 16384).value_or(options.max_side);
  const auto element = arguments.text("element");
  const auto ray = arguments.whole("ray", 0, 1'000'000);
  if (element.has_value() != ray.has_value()) throw SettingsError("element and ray go together");
  if (element && ray) options.ray = {*element, static_cast<std::size_t>(*ray)};
  return options;
}

Response as_snapshot(const Station::Latest& frame, const SnapshotOptions& options) {
  return {200, encode_snapshot(frame, options), "application/octet-stream"};
}

Response latest_snapshot(const Backend& backend, const Request&, const Arguments& arguments) {
  const SnapshotOptions options = snapshot_options(arguments);
  const Station::Latest latest = backend.station->latest();
  if (!latest.image) return error_response(404, "no frame has arrived yet");
  return as_snapshot(latest, options);
}

// It bypasses the station, so that a machine never takes a trial image's result for its part's.
Response posted_snapshot(const Backend& backend, const Request& request,
                         const Arguments& arguments) {
  const SnapshotOptions options = snapshot_options(arguments);
  const std::string name = arguments.text("name").value_or("posted image");
  const InputImage image = InputImage::owning(decode_frame(request.body, name));
  Station::Latest trial{.image = image.pixels, .inspector = backend.station->inspector()};
  if (!trial.inspector) return as_snapshot(trial, options);
  try {
    trial.measure(std::array{backend.station->conditions().added_to(image)});
  } catch (const Error& error) {
    trial.failure = error.what();
  }
  return as_snapshot(trial, options);
}

Response as_tree(const Plan& plan) {
  return json_response(Json::object({{"id", plan_id(plan)},
                                     {"text", plan.text},
                                     {"tree", TomlValue::parse(plan.text, "the plan").to_json()}}));
}

Response plan_tree(const Backend& backend, const Request&, const Arguments&) {
  const auto inspector = backend.station->inspector();
  return inspector ? as_tree(inspector->plan()) : json_response(Json::object());
}

// A mistake is the answer to a check, and not its failure.
Response checked_tree(const Backend&, const Request& request, const Arguments&) {
  try {
    return as_tree(parse_plan(request.body, "the plan"));
  } catch (const SettingsError& error) {
    return json_response(Json::object({{"mistake", error.what()}}));
  }
}

}  // namespace

std::vector<Route> with_page_routes(std::vector<Route> others) {
  others.insert(
      others.end(),
      {{"GET", "/v1/snapshot", {"side", "element", "ray"}, latest_snapshot},
       {"POST", "/v1/snapshot", {"name", "side", "element", "ray"}, posted_snapshot, true},
       {"GET", "/v1/plan/tree", {}, plan_tree},
       {"POST", "/v1/plan/tree", {}, checked_tree, true}});
  return others;
}

}  // namespace sigmaray
