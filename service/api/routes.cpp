#include "service/api/routes.h"

#include "acquisition/files/image_file.h"
#include "core/text.h"
#include "core/version.h"
#include "service/api/assets.h"

namespace sigmaray {
namespace {

constexpr int kMaxFrames = 10'000;
constexpr std::size_t kMaxNameBytes = 200;

Response delivered(const Delivery& delivery) {
  return {delivery.number == 0 ? 202 : 200, delivery.json + "\n"};
}

Conditions conditions_in(const Arguments& arguments) {
  const auto x = arguments.real("stage_x", -kMaxStage, kMaxStage);
  const auto y = arguments.real("stage_y", -kMaxStage, kMaxStage);
  if (x.has_value() != y.has_value()) throw SettingsError("stage_x and stage_y go together");
  Conditions conditions{.temperature_c =
                            arguments.real("temperature_c", kMinTemperatureC, kMaxTemperatureC)};
  if (x && y) conditions.stage = {*x, *y};
  return conditions;
}

CameraLoop& live_of(const Backend& backend) {
  if (backend.live == nullptr) throw StateError("the service was started without --camera");
  return *backend.live;
}

Response health(const Backend& backend, const Request&, const Arguments&) {
  const bool lost = backend.live != nullptr && !backend.live->camera_status().connected;
  return json_response(Json::object({{"status", lost ? "camera lost" : "ok"},
                                     {"version", software_version()},
                                     {"drifting", !backend.station->drift().empty()}}),
                       lost ? 503 : 200);
}

Response status(const Backend& backend, const Request&, const Arguments&) {
  return json_response(backend.status());
}

Response measure(const Backend& backend, const Request& request, const Arguments& arguments) {
  if (request.body.empty()) throw SettingsError("the body must hold an image file's bytes");
  const auto received = std::chrono::steady_clock::now();
  const std::string name = arguments.text("name").value_or("posted image");
  const Conditions conditions = conditions_in(arguments);
  if (name.size() > kMaxNameBytes)
    throw SettingsError("name is longer than {} bytes", kMaxNameBytes);
  try {
    InputImage image = conditions.added_to(InputImage::owning(decode_frame(request.body, name)));
    return delivered(backend.station->measure(std::move(image), received));
  } catch (const Error& error) {
    if (backend.station->inspector()) backend.station->note_failure(name, error.what());
    throw;
  }
}

Response trigger(const Backend& backend, const Request&, const Arguments& arguments) {
  return delivered(live_of(backend).trigger(conditions_in(arguments)));
}

Response forget_views(const Backend& backend, const Request&, const Arguments&) {
  backend.station->forget_views();
  return json_response(Json::object());
}

Response conditions(const Backend& backend, const Request& request, const Arguments& arguments) {
  if (request.method == "PUT") backend.station->set_conditions(conditions_in(arguments));
  const auto [stage, temperature_c] = backend.station->conditions();
  Json body = Json::object({{"temperature_c", temperature_c}});
  if (stage) body.set("stage_x", stage->x).set("stage_y", stage->y);
  return json_response(body);
}

Response plan(const Backend& backend, const Request& request, const Arguments&) {
  if (request.method == "PUT") backend.learning->set_plan(parse_plan(request.body, "the plan"));
  const auto inspector = backend.station->inspector();
  if (!inspector) return error_response(404, "there is no plan yet");
  return {200, inspector->plan().text, "application/toml; charset=utf-8"};
}

Response noise(const Backend& backend, const Request&, const Arguments&) {
  return json_response(Json::object({{"noise", live_of(backend).measure_noise()}}));
}

Response recording(const Backend& backend, const Request& request, const Arguments& arguments) {
  if (request.method == "POST")
    backend.learning->start_recording(arguments.whole("frames", 2, kMaxFrames).value_or(50));
  if (request.method == "DELETE") backend.learning->cancel_recording();
  return json_response(backend.learning->recording(), request.method == "POST" ? 202 : 200);
}

Response train(const Backend& backend, const Request&, const Arguments& arguments) {
  return json_response(backend.learning->train(arguments.text("kind").value_or(""),
                                               arguments.flag("activate").value_or(true)));
}

Response model(const Backend& backend, const Request& request, const Arguments& arguments) {
  if (request.method == "PUT") {
    const std::optional<std::string> version = arguments.text("version");
    if (!version) throw SettingsError("version must be a model's number, candidate or none");
    if (version == "candidate") {
      backend.learning->activate_candidate();
    } else {
      backend.learning->activate(version == "none" ? std::nullopt
                                                   : arguments.whole("version", 1, 1'000'000'000));
    }
  }
  return json_response(backend.learning->models());
}

Response latest_result(const Backend& backend, const Request&, const Arguments&) {
  const Station::Latest latest = backend.station->latest();
  if (!latest.failure.empty()) return error_response(404, latest.failure);
  if (!latest.result) return error_response(404, "the last frame has not been measured");
  return json_response(latest.result_json());
}

Response latest_image(const Backend& backend, const Request&, const Arguments&) {
  const Station::Latest latest = backend.station->latest();
  if (!latest.image) return error_response(404, "no frame has arrived yet");
  return {200, encode_png(latest.image->view()), "image/png"};
}

Response answer(const Backend& backend, const Request& request) {
  std::string allowed;
  for (const Route& route : routes()) {
    if (route.path != request.path) continue;
    if (route.method == request.method) {
      return route.answer(backend, request, Arguments(request, !route.owns_body, route.arguments));
    }
    allowed.append(allowed.empty() ? "" : ", ").append(route.method);
  }
  if (std::optional<Response> file = asset(request.path)) {
    if (request.method == "GET") return std::move(*file);
    allowed = "GET";
  }
  if (allowed.empty()) return error_response(404, "there is no route " + in_quotes(request.path));
  Response refusal = error_response(405, fmt::format("{} takes {}", request.path, allowed));
  refusal.headers["Allow"] = allowed;
  return refusal;
}

}  // namespace

const std::vector<Route>& routes() {
  static const std::vector<std::string_view> where{"stage_x", "stage_y", "temperature_c"};
  static const std::vector<Route> all = with_page_routes({
      {"GET", "/v1/health", {}, health},
      {"GET", "/v1/status", {}, status},
      {"POST", "/v1/measure", {"name", "stage_x", "stage_y", "temperature_c"}, measure, true},
      {"POST", "/v1/trigger", where, trigger},
      {"DELETE", "/v1/views", {}, forget_views},
      {"GET", "/v1/conditions", {}, conditions},
      {"PUT", "/v1/conditions", where, conditions},
      {"GET", "/v1/plan", {}, plan},
      {"PUT", "/v1/plan", {}, plan, true},
      {"POST", "/v1/noise", {}, noise},
      {"GET", "/v1/recording", {}, recording},
      {"POST", "/v1/recording", {"frames"}, recording},
      {"DELETE", "/v1/recording", {}, recording},
      {"POST", "/v1/train", {"kind", "activate"}, train},
      {"GET", "/v1/model", {}, model},
      {"PUT", "/v1/model", {"version"}, model},
      {"GET", "/v1/result", {}, latest_result},
      {"GET", "/v1/image", {}, latest_image},
  });
  return all;
}

Response respond(const Backend& backend, const Request& request) {
  try {
    return answer(backend, request);
  } catch (const SettingsError& error) {
    return error_response(400, error.what());
  } catch (const StateError& error) {
    return error_response(409, error.what());
  } catch (const DataError& error) {
    return error_response(422, error.what());
  } catch (const std::exception& error) {
    return error_response(500, error.what());
  }
}

}  // namespace sigmaray
