// The whole service: station, sources of frames, log and server, started and stopped in order.
#pragma once

#include <atomic>
#include <filesystem>
#include <memory>
#include <optional>

#include "service/api/routes.h"
#include "service/watch/folder_watch.h"

namespace sigmaray {

struct ServiceOptions {
  std::optional<Plan> plan;
  MeasurementContext context;  // its model is not used; that comes from `kb`
  std::filesystem::path kb;    // need not exist yet
  bool kb_is_kept = true;      // false where it is a scratch file
  int threads = 0;
  ServerOptions server;
  CameraLoopOptions live;
  std::optional<WatchOptions> watch;
  std::optional<LogOptions> log;
  std::function<void(const std::string&)> tell;  // messages for whoever runs it; from any thread
};

class Service {
 public:
  // `camera` may be null. Throws SettingsError.
  Service(ServiceOptions options, std::unique_ptr<Camera> camera);
  // Finishes the requests and frames in hand, and the log.
  ~Service();
  Service(const Service&) = delete;
  Service& operator=(const Service&) = delete;

  int port() const { return port_; }
  Json status() const;

 private:
  FolderWatch::Handlers watch_handlers(std::function<void(const std::string&)> tell);

  ThreadPool pool_;
  Station station_;
  Learning learning_;
  std::optional<ResultLog> log_;
  bool kb_is_kept_;
  Backend backend_;
  std::atomic<bool> ready_ = false;

  mutable std::mutex server_mutex_;  // the server stops while frames still arrive
  std::unique_ptr<Server> server_;
  int port_ = 0;

  std::optional<CameraLoop> live_;
  std::optional<FolderWatch> watch_;
};

}  // namespace sigmaray
