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

  std::size_t images_per_result() const { return inspector()->images_per_result(); }
  Result measure(std::span<const InputImage> images) const { return inspector()->measure(images); }

  // Without frames, the noise is forgotten.
  void set_noise(std::span<const InputImage> frames);

  // The recorder must not outlive this. These three throw SettingsError without a knowledge base.
  std::unique_ptr<SessionRecorder> begin_session();
  Store open_kb() const;
  std::string train(std::string_view kind);  // returns JSON

 private:
  // Replaced as a whole, so that a measurement under way keeps the one it began with.
  std::shared_ptr<const Inspector> inspector() const;
  void use(const Plan& plan, const MeasurementContext& given);

  ThreadPool pool_;

  std::filesystem::path kb_;  // absolute, as the host may change its working directory
  std::mutex change_mutex_;   // orders changes of noise and model
  mutable std::mutex inspector_mutex_;
  std::shared_ptr<const Inspector> inspector_;
};

}  // namespace sigmaray
