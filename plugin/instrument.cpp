#include "plugin/instrument.h"

#include "plugin/c_boundary.h"
#include "report/studies/training_text.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxThreads = 256;

fs::path path_of(std::string_view utf8, std::string_view member) {
  if (utf8.empty()) throw ArgumentError("{} is empty; for no file, give NULL", member);
  return std::u8string(utf8.begin(), utf8.end());
}

int threads_of(const sigmaray_settings& settings) {
  if (settings.threads >= 0 && settings.threads <= kMaxThreads) return settings.threads;
  throw ArgumentError("threads must lie between 0 and {}, not at {}", kMaxThreads,
                      settings.threads);
}

Plan plan_of(const sigmaray_settings& settings) {
  if ((settings.plan_text == nullptr) == (settings.plan_file == nullptr))
    throw ArgumentError("give either plan_text or plan_file");
  if (settings.plan_text != nullptr) return parse_plan(settings.plan_text, "plan_text");
  return load_plan(path_of(settings.plan_file, "plan_file"));
}

}  // namespace

Instrument::Instrument(const sigmaray_settings& settings) : pool_(threads_of(settings)) {
  if (settings.create_kb != 0 && settings.kb_file == nullptr)
    throw ArgumentError("create_kb is set, but kb_file is NULL");
  const Plan plan = plan_of(settings);
  MeasurementContext given;
  if (settings.calibration_file != nullptr)
    given.calibration = load_calibration(path_of(settings.calibration_file, "calibration_file"));
  use(plan, given);  // refuses a plan that cannot be measured before a file is made for it
  if (settings.kb_file == nullptr) return;
  given.kb = settings.kb_file;
  kb_ = fs::absolute(path_of(given.kb, "kb_file"));
  const auto access = settings.create_kb != 0 ? Store::Access::kCreate : Store::Access::kRead;
  given.model = Store(kb_, access).active_model(plan.type);
  use(plan, given);
}

std::shared_ptr<const Inspector> Instrument::inspector() const {
  const std::lock_guard lock(inspector_mutex_);
  return inspector_;
}

void Instrument::use(const Plan& plan, const MeasurementContext& given) {
  auto next = std::make_shared<const Inspector>(plan, given, pool_);
  const std::lock_guard lock(inspector_mutex_);
  inspector_.swap(next);
}

void Instrument::set_noise(std::span<const InputImage> frames) {
  NoiseGatherer gatherer;
  for (const InputImage& frame : frames) {
    if (!gatherer.full()) gatherer.add(frame);
  }
  std::optional<CameraNoise> noise;
  if (!frames.empty()) noise = gatherer.noise();
  const std::lock_guard lock(change_mutex_);
  const auto current = inspector();
  MeasurementContext given = current->context();
  given.noise = std::move(noise);
  use(current->plan(), given);
}

Store Instrument::open_kb() const {
  if (kb_.empty()) throw SettingsError("recording and training need a kb_file in the settings");
  return {kb_, Store::Access::kWrite};
}

std::unique_ptr<SessionRecorder> Instrument::begin_session() {
  open_kb();  // a wrong file is refused before the work
  const auto current = inspector();
  return std::make_unique<SessionRecorder>(current->plan(), current->context(), pool_);
}

std::string Instrument::train(std::string_view kind) {
  const std::lock_guard lock(change_mutex_);
  const auto current = inspector();
  Store store = open_kb();
  Training training = sigmaray::train(store, current->plan().type, kind);
  MeasurementContext given = current->context();
  given.model = training.model = store.add_model(training.model);
  use(current->plan(), given);
  return to_json(training).dump();
}

}  // namespace sigmaray
