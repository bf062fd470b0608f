#include "service/station/station.h"

#include <utility>

#include "report/measurement/result_json.h"

namespace sigmaray {

std::string plan_id(const Plan& plan) {
  return fmt::format("{:016x}", std::hash<std::string>()(plan.text));
}

void Station::Latest::measure(std::span<const InputImage> images) {
  std::vector<ImagePoints> views = inspector->extract(images);
  result = std::make_shared<const Result>(inspector->evaluate(views));
  points = std::make_shared<const ImagePoints>(std::move(views.back()));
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
  camera_watch_ = file_watch_ = {};
  drift_.clear();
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
  return context_.measured_noise().has_value();
}

Station::Latest Station::latest() const {
  const std::lock_guard lock(mutex_);
  return latest_;
}

std::vector<InputImage> Station::complete_views(InputImage image, std::size_t needed) {
  const std::lock_guard lock(mutex_);
  return views_.add(conditions_.added_to(std::move(image)), needed);
}

void Station::show(const InputImage& image) {
  const std::lock_guard lock(mutex_);
  latest_ = {latest_.frame + 1, image.pixels};
}

Diagnostics Station::watch(const Result& result, bool from_camera, bool continuous) {
  const std::lock_guard lock(mutex_);
  drift_ = (from_camera ? camera_watch_ : file_watch_).add(result, continuous);
  return drift_;
}

Diagnostics Station::drift() const {
  const std::lock_guard lock(mutex_);
  return drift_;
}

Delivery Station::measure(InputImage image, std::chrono::steady_clock::time_point received,
                          bool continuous) {
  const std::shared_ptr<const Inspector> current = inspector(image.camera.has_value());
  if (!current) {
    show(image);
    throw StateError("there is no plan yet; send one to /v1/plan");
  }
  const std::vector<InputImage> views = complete_views(image, current->images_per_result());
  if (views.empty()) {
    show(image);
    return {.json = Json::object({{"format", kResultFormat},
                                  {"image", image.name},
                                  {"waiting", "for the plan's other views"}})
                        .dump()};
  }
  Latest measured{.image = image.pixels, .inspector = current};
  measured.measure(views);
  if (Diagnostics found = watch(*measured.result, image.camera.has_value(), continuous);
      !found.empty()) {
    auto noted = std::make_shared<Result>(*measured.result);
    found.accept(current->plan().accept);
    noted->diagnostics.merge(found);
    measured.result = std::move(noted);
  }
  const std::shared_ptr<const Result> result = measured.result;
  Json json = to_json(*result);
  Delivery delivery{.elapsed_ms = result->elapsed_ms};
  std::unique_lock in_order(publish_mutex_);
  {
    const std::lock_guard lock(mutex_);
    delivery.number = ++results_;
    measured.frame = latest_.frame + 1;
    measured.number = delivery.number;
    measured.at = std::chrono::steady_clock::now();
    std::swap(latest_, measured);  // the earlier frame is freed outside the lock
  }
  delivery.json = json.set("number", delivery.number).dump();
  if (hooks_.publish) hooks_.publish(delivery.json);
  in_order.unlock();
  const std::chrono::duration<double, std::milli> latency =
      std::chrono::steady_clock::now() - received;
  {
    const std::lock_guard lock(mutex_);
    latencies_.add(latency.count());
    if (!result->complete()) ++failed_;
    if (image.trials) ++shortened_;
  }
  if (hooks_.log != nullptr) hooks_.log->add(current, views, delivery.json, !image.camera);
  if (hooks_.saw) hooks_.saw(views.back());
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
  status.set("views_held", views_.held());
  if (!latest_.failure.empty()) status.set("failure", latest_.failure);
  status.set("drift", drift_.warnings());
  if (!for_files_) return;
  status.set("type", for_files_->plan().type).set("plan", plan_id(for_files_->plan()));
  if (context_.model)
    status.set("model", Json::object({{"kind", context_.model->kind},
                                      {"version", context_.model->version}}));
}

}  // namespace sigmaray
