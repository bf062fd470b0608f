#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "acquisition/require_range.h"
#include "cli/commands/commands.h"
#include "cli/framework/console.h"
#include "cli/options/camera_options.h"
#include "cli/options/measurement_options.h"
#include "core/files.h"
#include "core/text.h"
#include "service/service.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

struct ServeOptions {
  std::optional<fs::path> plan;
  InputOptions inputs;
  CameraOptions camera;
  ServerOptions server;
  CameraLoopOptions live;
  std::optional<fs::path> token_file;
  std::optional<fs::path> watch;
  std::optional<fs::path> results;
  std::optional<fs::path> log;
  bool log_images = false;
  bool json = false;
};

// Holds the sessions of a service that was given no knowledge base.
class ScratchFolder {
 public:
  ScratchFolder() {
    std::string pattern = fs::temp_directory_path() / "sigmaray-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr)
      throw DataError("no temporary folder can be made; give --kb");
    path_ = pattern;
  }
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

void check(const ServeOptions& options) {
  require_range("--port", options.server.port, 0, 65535);
  require_range("--least-trials", options.live.min_trials, 100, 10'000'000);
  if (options.live.budget_ms) require_range("--budget-ms", *options.live.budget_ms, 0.1, 1e6);
  if (options.camera.id && options.watch) throw SettingsError("give --camera or --watch, not both");
  if (options.results && !options.watch) throw SettingsError("--results needs --watch");
  if (options.log_images && !options.log) throw SettingsError("--log-images needs --log");
}

std::string read_token(const ServeOptions& options) {
  if (!options.token_file) {
    const char* set = std::getenv("SIGMARAY_TOKEN");
    return options.server.token.empty() && set != nullptr ? set : options.server.token;
  }
  try {
    std::string token =
        decode_text(read_file(*options.token_file, 4096), options.token_file->string());
    token.erase(token.find_last_not_of(" \t\r\n") + 1);
    if (token.empty()) throw DataError("{} is empty", options.token_file->string());
    return token;
  } catch (const DataError& error) {
    throw SettingsError("--token-file: {}", error.what());
  }
}

ServiceOptions service_options(const ServeOptions& options) {
  ServiceOptions service{.context = load_context(options.inputs),
                         .threads = options.inputs.threads,
                         .server = options.server,
                         .live = options.live,
                         .tell = [](const std::string& text) { print_message(text); }};
  if (options.plan) service.plan = load_plan(*options.plan);
  service.server.token = read_token(options);
  service.live.trigger = options.camera.settings().trigger;
  if (options.watch)
    service.watch = WatchOptions{*options.watch, options.results.value_or(*options.watch)};
  if (options.log) service.log = LogOptions{*options.log, options.log_images};
  return service;
}

int serve(const ServeOptions& options) {
  check(options);
  // Before any thread starts, so that only sigwait() below sees them.
  sigset_t endings;
  sigemptyset(&endings);
  for (const int ending : {SIGTERM, SIGINT}) sigaddset(&endings, ending);
  pthread_sigmask(SIG_BLOCK, &endings, nullptr);
  std::signal(SIGPIPE, SIG_IGN);

  ServiceOptions settings = service_options(options);
  std::optional<ScratchFolder> scratch;
  settings.kb = options.inputs.kb ? *options.inputs.kb : scratch.emplace().path() / "unsaved.kb";
  settings.kb_is_kept = !scratch;
  if (!scratch) settings.context.kb = settings.kb.string();
  const Service service(
      std::move(settings),
      options.camera.id ? open_camera(*options.camera.id, options.camera.settings()) : nullptr);

  const std::string& address = options.server.address;
  const std::string url = fmt::format(
      "http://{}:{}/", address.find(':') == std::string::npos ? address : "[" + address + "]",
      service.port());
  print_output(options.json ? Json::object({{"url", url}, {"port", service.port()}}).dump() + "\n"
                            : fmt::format("Serving on {}\n", url));
  if (scratch)
    print_message("without --kb, recorded sessions and models last only until the service stops");
  int ending = 0;
  sigwait(&endings, &ending);
  return kExitDone;
}

}  // namespace

Command serve_command() {
  Command command("serve", "Measure live: from a camera, a watched folder or HTTP requests");
  command.footer = "Example: sigmaray serve --plan examples/demo/plan.toml --camera sim";
  auto& options = command.runs<ServeOptions>(serve);
  command.option("--plan", "PLAN", options.plan, "What to measure; it can also be sent later");
  command.option("--port", "N", options.server.port, "8750 by default; 0 takes any free one");
  command.option("--address", "IP", options.server.address,
                 "To listen on; any but loopback needs a token");
  command.option("--token", "TEXT", options.server.token,
                 "That clients must send; or set SIGMARAY_TOKEN");
  command.option("--token-file", "FILE", options.token_file, "Read the token from this file");
  add_input_options(command, options.inputs);
  command.option("--kb", "FILE", options.inputs.kb,
                 "The knowledge base; made with the first session");
  add_camera_options(command, options.camera);
  command.option("--budget-ms", "MS", options.live.budget_ms,
                 "The time for a frame (the camera's frame period)");
  command.option("--least-trials", "N", options.live.min_trials, "The floor under pressure (2000)");
  command.option("--watch", "DIR", options.watch, "Measure each image that is saved here");
  command.option("--results", "DIR", options.results, "Write their results here, not beside them");
  command.option("--log", "DIR", options.log, "Keep every result here");
  command.flag("--log-images", options.log_images, "Keep the images too, for `sigmaray replay`");
  command.flag("--json", options.json, "Print the address as a line of JSON");
  return command;
}

}  // namespace sigmaray
