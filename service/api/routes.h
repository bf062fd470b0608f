// The routes under /v1; assets/v1/openapi.json describes them.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "service/api/arguments.h"
#include "service/camera/camera_loop.h"
#include "service/station/learning.h"

namespace sigmaray {

// What the routes work on.
struct Backend {
  Station* station = nullptr;
  Learning* learning = nullptr;
  CameraLoop* live = nullptr;  // null without a camera
  std::function<Json()> status;
};

struct Route {
  std::string_view method;
  std::string_view path;
  std::vector<std::string_view> arguments;
  Response (*answer)(const Backend&, const Request&, const Arguments&) = nullptr;
  bool owns_body = false;  // the body is a file, not arguments
};

const std::vector<Route>& routes();

// Adds those that the operator's page needs besides the machine's.
std::vector<Route> with_page_routes(std::vector<Route> others);

// Never throws: a failure becomes a 4xx or 5xx that names the cause.
Response respond(const Backend& backend, const Request& request);

}  // namespace sigmaray
