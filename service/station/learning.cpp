#include "service/station/learning.h"

#include "knowledgebase/training/train.h"
#include "report/studies/training_text.h"

namespace sigmaray {
namespace {

std::optional<Store> open_if_made(const std::filesystem::path& kb, Store::Access access) {
  std::error_code ignored;
  if (!std::filesystem::exists(kb, ignored)) return std::nullopt;
  return Store(kb, access);
}

Store open_made(const std::filesystem::path& kb) {
  std::optional<Store> store = open_if_made(kb, Store::Access::kWrite);
  if (!store) throw StateError("no session has been recorded yet");
  return std::move(*store);
}

Json listed_session(const SessionSummary& each) {
  return Json::object(
      {{"session", each.id}, {"date", each.date}, {"frames", each.frames}, {"rays", each.rays}});
}

Json listed_model(const ModelSummary& each) {
  return Json::object({{"version", each.version},
                       {"kind", each.kind},
                       {"date", each.date},
                       {"active", each.active}});
}

}  // namespace

Plan Learning::current_plan() const {
  const auto inspector = station_->inspector();
  if (!inspector) throw StateError("there is no plan yet, and so no measurement type");
  return inspector->plan();
}

void Learning::set_plan(const Plan& plan) {
  const std::lock_guard lock(plan_mutex_);
  if (is_recording()) throw StateError("a session is being recorded; let it finish or cancel it");
  const std::optional<Store> store = open_if_made(kb_, Store::Access::kRead);
  std::optional<Model> model = store ? store->active_model(plan.type) : std::nullopt;
  station_->set_plan(plan, std::move(model));
}

void Learning::start_recording(int frames) {
  if (current_plan().views.size() > 1) throw StateError("a session needs a plan of one image");
  const std::lock_guard lock(recording_mutex_);
  if (wanted_ > 0) throw StateError("a session is being recorded already");
  wanted_ = frames;
}

void Learning::cancel_recording() {
  const std::lock_guard lock(recording_mutex_);
  if (std::exchange(wanted_, 0) > 0) outcome_ = Json::object({{"state", "cancelled"}});
  recorder_.reset();
}

bool Learning::is_recording() const {
  const std::lock_guard lock(recording_mutex_);
  return wanted_ > 0;
}

void Learning::saw(const InputImage& image) {
  const std::lock_guard lock(recording_mutex_);
  if (wanted_ == 0) return;
  try {
    if (!recorder_) {
      const auto inspector = station_->inspector(image.camera.has_value());
      recorder_.emplace(inspector->plan(), inspector->context(), station_->pool());
    }
    recorder_->add(image);
    if (recorder_->frames() < wanted_) return;
    const Recording taken = recorder_->finish();
    outcome_ = taken.summary(Store(kb_, Store::Access::kCreate).add_session(taken.session));
    outcome_.set("state", "stored");
  } catch (const Error& error) {
    outcome_ = Json::object({{"state", "failed"}, {"error", error.what()}});
  }
  wanted_ = 0;
  recorder_.reset();
}

Json Learning::recording() const {
  const std::lock_guard lock(recording_mutex_);
  if (wanted_ == 0) return outcome_;
  return Json::object(
      {{"state", "recording"}, {"frames", recorder_ ? recorder_->frames() : 0}, {"of", wanted_}});
}

Json Learning::train(std::string_view kind, bool activate) {
  const std::lock_guard lock(plan_mutex_);
  const Plan plan = current_plan();
  Store store = open_made(kb_);
  Training training = sigmaray::train(store, plan.type, kind);
  candidate_.reset();
  if (activate) {
    training.model = store.add_model(training.model);
    station_->set_plan(plan, training.model);
  } else {
    candidate_ = training.model;
  }
  return to_json(training).set("active", activate);
}

void Learning::activate_candidate() {
  const std::lock_guard lock(plan_mutex_);
  const Plan plan = current_plan();
  if (!candidate_ || candidate_->setup.type != plan.type)
    throw StateError("there is no candidate; train first");
  station_->set_plan(plan, open_made(kb_).add_model(*candidate_));
  candidate_.reset();
}

void Learning::activate(std::optional<int> version) {
  const std::lock_guard lock(plan_mutex_);
  const Plan plan = current_plan();
  Store store = open_made(kb_);
  store.activate(plan.type, version);
  std::optional<Model> model = store.active_model(plan.type);
  station_->set_plan(plan, std::move(model));
}

Json Learning::models() const {
  const std::string type = current_plan().type;
  const std::optional<Store> store = open_if_made(kb_, Store::Access::kRead);
  TypeSummary own;
  for (const TypeSummary& summary : store ? store->contents() : std::vector<TypeSummary>()) {
    if (summary.name == type) own = summary;
  }
  return Json::object({{"type", type},
                       {"sessions", Json::array_of(own.sessions, listed_session)},
                       {"models", Json::array_of(own.models, listed_model)}});
}

}  // namespace sigmaray
