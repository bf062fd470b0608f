// What an inspector handle stands for: a plan with what is known so far about its camera.
#pragma once

#include <sigmaray/sigmaray.h>

#include <filesystem>
#include <memory>
#include <mutex>

#include "inspection/studies/session_recorder.h"
#include "knowledgebase/storage/store.h"

namespace sigmaray {

// All members may be called from any thread.
class Instrument {
 public:
  explicit Instrument(const sigmaray_settings& settings);

  std::size_t images_per_result() const { return state()->inspector.images_per_result(); }
  Result measure(std::span<const InputImage> shots) const;

  // Without frames, the noise is forgotten.
  void set_noise(std::span<const InputImage> frames);

  // The taker must not outlive this. These three throw SettingsError without a knowledge base.
  std::unique_ptr<SessionRecorder> begin_session();
  Store open_kb() const;
  std::string train(std::string_view kind);  // returns JSON

 private:
  // Replaced as a whole, so that a measurement under way keeps the one it began with.
  struct State {
    MeasurementContext given;  // without what the inspector derives from it
    Inspector inspector;
  };

  std::shared_ptr<const State> state() const;
  void use(const Plan& plan, const MeasurementContext& given);

  ThreadPool pool_;
  std::string kb_name_;       // as the host wrote it; empty without one
  std::filesystem::path kb_;  // absolute, as the host may change its working directory
  std::mutex change_mutex_;   // orders changes of noise and model
  mutable std::mutex state_mutex_;
  std::shared_ptr<const State> state_;
};

}  // namespace sigmaray
