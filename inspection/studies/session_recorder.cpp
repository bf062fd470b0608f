#include "inspection/studies/session_recorder.h"

#include <algorithm>
#include <set>

#include "core/error.h"

namespace sigmaray {

SessionRecorder::SessionRecorder(Plan plan, MeasurementContext context, ThreadPool& pool)
    : plan_(std::move(plan)), context_(std::move(context)), pool_(&pool) {
  if (plan_.views.size() > 1)
    throw SettingsError("a session needs a plan of one image, not of several views");
  context_.model.reset();
  if (context_.noise) start();
}

void SessionRecorder::start() {
  if (!context_.noise) {
    std::vector<ImageView> views;
    views.reserve(held_.size());
    for (const auto& [image, name] : held_) views.push_back(image.view());
    context_.noise = CameraNoise::from_frames(views);
  }
  recorder_.emplace(inspector_.emplace(plan_, context_, *pool_));
  for (const auto& [image, name] : std::exchange(held_, {})) recorder_->add({image.view(), name});
}

void SessionRecorder::add(const ImageView& image, const std::string& name) {
  if (recorder_) {
    recorder_->add({image, name});
  } else if (!held_.empty() &&
             (image.width != held_[0].first.width || image.height != held_[0].first.height)) {
    throw DataError("{} differs in size from the session's frames before it", name);
  } else {
    held_.emplace_back(copy_of(image), name);
    if (held_.size() == kLiveNoiseFrames) start();
  }
  ++frames_;
}

Session SessionRecorder::finish(const std::map<std::string, std::string>& camera) {
  if (!recorder_) start();
  Session session = recorder_->session();
  std::set<std::uint64_t> measured;
  for (const SessionFrame& frame : session.frames) {
    const auto found = [](const auto& observation) { return observation.has_value(); };
    if (std::ranges::any_of(frame.observations, found)) measured.insert(frame.fingerprint);
  }
  if (measured.size() < 2) {
    throw DataError(
        "{} of {} frames could be measured, duplicates aside, and a session needs two or more",
        measured.size(), session.frames.size());
  }
  for (const auto& [name, value] : camera) session.settings["camera." + name] = value;
  return session;
}

}  // namespace sigmaray
