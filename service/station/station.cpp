#include "service/station/station.h"

#include <utility>

#include "report/measurement/result_json.h"

namespace sigmaray {
namespace {

Result measure_all(const Inspector& inspector, std::span<const Arrival> arrivals) {
  std::vector<InputImage> shots;
  for (const Arrival& each : arrivals) {
    if (!each.image) throw DataError("this part's view {} could not be read", each.name);
    shots.push_back({each.image->view(), each.name, each.conditions.stage,
                     each.conditions.temperature_c, each.trials});
  }
  Result result = inspector.measure(shots);
  for (const Arrival& each : arrivals) {
    result.diagnostics.merge(each.diagnostics);
    if (each.camera) result.camera = *each.camera;
  }
  return result;
}

std::vector<LoggedShot> for_log(std::span<const Arrival> arrivals) {
  std::vector<LoggedShot> shots;
  for (const Arrival& each : arrivals) {
    shots.push_back(
        {each.image, each.name, each.conditions.stage, each.conditions.temperature_c, each.trials});
  }
  return shots;
}

}  // namespace

std::string plan_id(const Plan& plan) {
  return fmt::format("{:016x}", std::hash<std::string>()(plan.text));
}

Json Station::Latest::result_json() const {
  Json json = to_json(*result);
  if (number > 0) json.set("number", number);
  return json;
}

void Station::rebuild(const Plan& plan, const MeasurementContext& context) {
  auto for_files = std::make_shared<const Inspector>(plan, context, *pool_);
  MeasurementContext live = context;
  live.noise = camera_noise_;
  for_camera_ = camera_noise_ ? std::make_shared<const Inspector>(plan, live, *pool_) : for_files;
  for_files_ = std::move(for_files);
}

void Station::set_plan(const Plan& plan, std::optional<Model> model) {
  const std::lock_guard lock(mutex_);
  MeasurementContext context = context_;
  context.model = std::move(model);
  rebuild(plan, context);
  context_ = std::move(context);
  views_.clear();
}

void Station::set_camera_noise(CameraNoise noise) {
  const std::lock_guard lock(mutex_);
  camera_noise_ = std::move(noise);
  if (const auto current = for_files_) rebuild(current->plan(), context_);
}

void Station::set_conditions(const Conditions& conditions) {
  const std::lock_guard lock(mutex_);
  conditions_ = conditions;
}

void Station::forget_views() {
  const std::lock_guard lock(mutex_);
  views_.clear();
}

std::shared_ptr<const Inspector> Station::inspector(bool for_camera) const {
  const std::lock_guard lock(mutex_);
  return for_camera ? for_camera_ : for_files_;
}

Conditions Station::conditions() const {
  const std::lock_guard lock(mutex_);
  return conditions_;
}

bool Station::knows_noise() const {
  const std::lock_guard lock(mutex_);
  return context_.noise || (context_.calibration && context_.calibration->noise);
}

Station::Latest Station::latest() const {
  const std::lock_guard lock(mutex_);
  return latest_;
}

std::vector<Arrival> Station::complete_views(Arrival arrival, std::size_t needed) {
  const std::lock_guard lock(mutex_);
  Conditions& own = arrival.conditions;
  if (!own.stage) own.stage = conditions_.stage;
  if (!own.temperature_c) own.temperature_c = conditions_.temperature_c;
  if (needed == 1) return {std::move(arrival)};
  views_.push_back(std::move(arrival));
  return views_.size() < needed ? std::vector<Arrival>() : std::exchange(views_, {});
}

void Station::show(const Arrival& arrival) {
  const std::lock_guard lock(mutex_);
  latest_ = {latest_.frame + 1, arrival.image};
}

Delivery Station::measure(const Arrival& arrival) {
  const std::shared_ptr<const Inspector> current = inspector(arrival.camera.has_value());
  if (!current) {
    show(arrival);
    throw StateError("there is no plan yet; send one to /v1/plan");
  }
  const std::vector<Arrival> arrivals = complete_views(arrival, current->images_per_result());
  if (arrivals.empty()) {
    show(arrival);
    return {.json = Json::object({{"format", kResultFormat},
                                  {"image", arrival.name},
                                  {"waiting", "for the plan's other views"}})
                        .dump()};
  }
  const auto result = std::make_shared<const Result>(measure_all(*current, arrivals));
  Json json = to_json(*result);
  Delivery delivery{.elapsed_ms = result->elapsed_ms};
  std::unique_lock in_order(publish_mutex_);
  {
    const std::lock_guard lock(mutex_);
    delivery.number = ++results_;
    latest_ = {latest_.frame + 1, arrival.image, result, current, delivery.number};
  }
  delivery.json = json.set("number", delivery.number).dump();
  if (hooks_.publish) hooks_.publish(delivery.json);
  in_order.unlock();
  const std::chrono::duration<double, std::milli> latency =
      std::chrono::steady_clock::now() - arrival.received;
  {
    const std::lock_guard lock(mutex_);
    latencies_.add(latency.count());
    if (!result->complete()) ++failed_;
    if (arrival.trials) ++shortened_;
  }
  if (hooks_.log != nullptr)
    hooks_.log->add(current, for_log(arrivals), delivery.json, !arrival.camera);
  if (hooks_.saw) hooks_.saw(arrival);
  return delivery;
}

void Station::note_failure(const std::string& name, const std::string& cause) {
  const std::lock_guard lock(mutex_);
  latest_.failure = cause.starts_with(name + ": ") ? cause : fmt::format("{}: {}", name, cause);
}

std::string Station::publish_failure(const std::string& name, const std::string& cause) {
  note_failure(name, cause);
  std::string json = format_json({.image = name, .error = cause});
  if (hooks_.publish) hooks_.publish(json);
  const std::lock_guard lock(mutex_);
  ++failed_;
  return json;
}

std::string Station::report_failure(const std::string& name, const std::string& cause) {
  forget_views();
  return publish_failure(name, cause);
}

std::string Station::report_unreadable(const std::string& name, const std::string& cause) {
  if (const auto current = inspector())
    complete_views({.name = name}, current->images_per_result());
  return publish_failure(name, cause);
}

void Station::add_status(Json& status) const {
  const std::lock_guard lock(mutex_);
  status.set("results", results_).set("failed", failed_).set("with_fewer_trials", shortened_);
  status.set("latency_ms", latencies_.to_json()).set("frame", latest_.frame);
  status.set("views_held", views_.size());
  if (!latest_.failure.empty()) status.set("failure", latest_.failure);
  if (!for_files_) return;
  status.set("type", for_files_->plan().type).set("plan", plan_id(for_files_->plan()));
  if (context_.model)
    status.set("model", Json::object({{"kind", context_.model->kind},
                                      {"version", context_.model->version}}));
}

}  // namespace sigmaray
