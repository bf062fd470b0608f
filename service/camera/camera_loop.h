// Feeds a camera's frames to the station, within the frame budget.
#pragma once

#include <condition_variable>
#include <future>
#include <list>
#include <mutex>
#include <thread>

#include "acquisition/camera/camera.h"
#include "inspection/noise/noise_gatherer.h"
#include "service/camera/frame_budget.h"
#include "service/station/station.h"

namespace sigmaray {

struct CameraLoopOptions {
  Trigger trigger = Trigger::kFreeRun;
  std::optional<double> budget_ms;  // by default the camera's frame period
  int min_trials = 2000;
};

class CameraLoop {
 public:
  CameraLoop(std::unique_ptr<Camera> camera, const CameraLoopOptions& options, Station& station,
             std::function<void(const std::string&)> tell);

  // The result of a frame that is exposed after this call. Throws StateError if none comes.
  Delivery trigger(const Conditions& conditions);

  // Takes the noise from the next frames, and says how that went. Throws StateError.
  std::string measure_noise();

  // While `wanted` holds, a camera on software trigger is triggered frame after frame.
  void keep_triggering(std::function<bool()> wanted);

  Json status() const;
  CameraStatus camera_status() const { return camera_->status(); }

 private:
  struct Asker {
    std::chrono::steady_clock::time_point not_before;
    Conditions conditions;
    std::promise<Delivery> answer;
  };

  void run(const std::stop_token& stop);
  std::optional<CameraFrame> fetch(const CameraStatus& status);
  bool gather_noise(const InputImage& image);
  std::shared_ptr<Asker> take_asker(std::chrono::steady_clock::time_point received);
  void measure(InputImage image, std::chrono::steady_clock::time_point received,
               const CameraStatus& status);
  std::optional<double> budget_ms(const CameraStatus& status) const;

  std::unique_ptr<Camera> camera_;
  CameraLoopOptions options_;
  Station* station_;
  std::function<void(const std::string&)> tell_;

  // The measuring thread's own.
  FrameBudget budget_;
  NoiseGatherer gatherer_;
  bool has_noise_;
  Diagnostics noise_diagnostics_;
  std::chrono::steady_clock::time_point triggered_at_;
  bool was_connected_ = true;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::list<std::shared_ptr<Asker>> askers_;
  std::function<bool()> wants_frames_;
  bool wants_noise_;
  std::optional<LiveNoise> last_noise_;
  std::uint64_t dropped_ = 0;

  std::jthread thread_;  // last, so that it stops before the rest goes
};

}  // namespace sigmaray
