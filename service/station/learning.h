// Recording, training and switching models while the service runs.
#pragma once

#include <filesystem>
#include <mutex>
#include <optional>

#include "inspection/studies/session_recorder.h"
#include "service/station/station.h"

namespace sigmaray {

// All members may be called from any thread. They throw SettingsError, DataError or StateError.
class Learning {
 public:
  // The file is made with the first session.
  Learning(std::filesystem::path kb, Station& station) : kb_(std::move(kb)), station_(&station) {}

  // Gives the station the plan, with the active model of its type.
  void set_plan(const Plan& plan);

  // The next `frames` frames that are measured, from any source, become a session.
  void start_recording(int frames);
  void cancel_recording();
  void saw(const InputImage& image);
  bool is_recording() const;
  Json recording() const;

  // Without `activate`, the model waits as the candidate.
  Json train(std::string_view kind, bool activate);
  void activate_candidate();
  void activate(std::optional<int> version);
  Json models() const;

 private:
  Plan current_plan() const;

  std::filesystem::path kb_;
  Station* station_;

  std::mutex plan_mutex_;  // orders changes of plan and model
  std::optional<Model> candidate_;

  mutable std::mutex recording_mutex_;
  std::optional<SessionRecorder> recorder_;
  int wanted_ = 0;  // 0 unless a session is being recorded
  Json outcome_ = Json::object({{"state", "idle"}});
};

}  // namespace sigmaray
