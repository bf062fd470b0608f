#include "service/service.h"

#include "core/version.h"

namespace sigmaray {

Service::Service(ServiceOptions options, std::unique_ptr<Camera> camera)
    : pool_(options.threads),
      station_(std::move(options.context), pool_),
      learning_(options.kb, station_),
      kb_is_kept_(options.kb_is_kept) {
  if (options.plan) learning_.set_plan(*options.plan);
  if (options.watch && !station_.inspector()) throw SettingsError("--watch needs a --plan");
  if (const auto first = station_.inspector()) {
    for (const Diagnostic& each : first->context().diagnostics(first->plan().type))
      options.tell(each.text);
  }
  if (options.log) log_.emplace(*options.log, options.tell);
  station_.connect({.publish =
                        [this](const std::string& json) {
                          const std::lock_guard lock(server_mutex_);
                          if (server_) server_->publish(json);
                        },
                    .saw = [this](const InputImage& image) { learning_.saw(image); },
                    .log = log_ ? &*log_ : nullptr});
  server_ = std::make_unique<Server>(options.server, [this](const Request& request) {
    return ready_ ? respond(backend_, request) : error_response(503, "the service is starting");
  });
  port_ = server_->port();
  if (camera) {
    live_.emplace(std::move(camera), options.live, station_, options.tell);
    live_->keep_triggering([this] { return learning_.is_recording(); });
  }
  if (options.watch) watch_.emplace(*options.watch, watch_handlers(options.tell));
  backend_ = {&station_, &learning_, live_ ? &*live_ : nullptr, [this] { return status(); }};
  ready_ = true;
}

// The server goes first, as its running requests may wait for the camera.
Service::~Service() {
  std::unique_lock lock(server_mutex_);
  std::unique_ptr<Server> server = std::move(server_);
  lock.unlock();
  server.reset();
}

FolderWatch::Handlers Service::watch_handlers(std::function<void(const std::string&)> tell) {
  const auto measure = [this](const Frame& frame) {
    try {
      return station_.measure(InputImage::owning(frame)).json;
    } catch (const Error& error) {
      return station_.report_failure(frame.name, error.what());
    }
  };
  // A file with all of a part's views starts afresh, whatever a damaged one has left.
  const auto begin = [this](std::size_t pages) {
    if (pages % station_.inspector()->images_per_result() == 0) station_.forget_views();
  };
  return {measure,
          [this](const std::string& name, const std::string& cause) {
            return station_.report_unreadable(name, cause);
          },
          std::move(tell), begin};
}

Json Service::status() const {
  Json status = Json::object({{"version", software_version()}});
  station_.add_status(status);
  status.set("recording", learning_.recording()).set("sessions_are_kept", kb_is_kept_);
  if (live_) status.set("camera", live_->status());
  if (watch_) status.set("watch", Json::object({{"waiting", watch_->waiting()}}));
  if (log_) {
    const auto [written, without_images, lost] = log_->counters();
    status.set(
        "log",
        Json::object({{"written", written}, {"without_images", without_images}, {"lost", lost}}));
  }
  const std::lock_guard lock(server_mutex_);
  if (!server_) return status;
  const auto [connections, listeners, refused, dropped] = server_->counters();
  return status.set("clients", Json::object({{"connections", connections},
                                             {"listeners", listeners},
                                             {"refused", refused},
                                             {"messages_dropped", dropped}}));
}

}  // namespace sigmaray
