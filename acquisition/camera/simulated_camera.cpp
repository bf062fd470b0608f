#include "acquisition/camera/simulated_camera.h"

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <deque>
#include <mutex>

#include "acquisition/require_range.h"
#include "acquisition/simulator/simulated_sensor.h"

namespace sigmaray {
namespace {

using Clock = std::chrono::steady_clock;

constexpr double kUsualExposureUs = 10'000;
constexpr double kUsualRate = 30;
constexpr std::size_t kMaxWaiting = 4;
constexpr const char* kTriggerLine = "Line0";

Clock::duration from_us(double microseconds) {
  return std::chrono::round<Clock::duration>(
      std::chrono::duration<double, std::micro>(microseconds));
}

int bits_of(const std::string& format) {
  if (format.empty()) return 8;
  for (const int bits : {8, 10, 12, 16}) {
    if (format == fmt::format("Mono{}", bits)) return bits;
  }
  throw SettingsError("camera sim has no pixel format {}; it has Mono8, Mono10, Mono12 and Mono16",
                      format);
}

SimulatedSensor::Setup checked_setup(const CameraSettings& settings, const Scene& scene) {
  const double exposure_us = settings.exposure_us.value_or(kUsualExposureUs);
  const double gain_db = settings.gain_db.value_or(0);
  const Region region = settings.region.value_or(Region{0, 0, scene.width, scene.height});
  require_range("camera sim: the exposure in µs", exposure_us, 10, 1'000'000);
  require_range("camera sim: the gain in dB", gain_db, 0, 24);
  require_range("camera sim: the frame rate", settings.frames_per_second.value_or(1), 0.1, 1000);
  require_range("camera sim: the region's x", region.x, 0, scene.width - 1);
  require_range("camera sim: the region's y", region.y, 0, scene.height - 1);
  require_range("camera sim: the region's width", region.width, 1, scene.width - region.x);
  require_range("camera sim: the region's height", region.height, 1, scene.height - region.y);
  if (!settings.trigger_source.empty() && settings.trigger_source != kTriggerLine) {
    throw SettingsError("camera sim has no trigger source {}; it has {}", settings.trigger_source,
                        kTriggerLine);
  }
  return {region, bits_of(settings.pixel_format), exposure_us / kUsualExposureUs,
          std::pow(10, gain_db / 20)};
}

// It has no thread: frames fall due by the clock, and get their pixels when they are fetched.
class SimulatedCamera final : public Camera {
 public:
  SimulatedCamera(const CameraSettings& settings, const Scene& scene,
                  const SimulatedSensor::Setup& setup, std::uint64_t seed)
      : sensor_(scene, setup, seed), software_(settings.trigger == Trigger::kSoftware) {
    const double exposure_us = settings.exposure_us.value_or(kUsualExposureUs);
    const double wanted_us = 1e6 / settings.frames_per_second.value_or(kUsualRate);
    const double period_us = std::max(exposure_us, wanted_us);
    exposure_ = from_us(exposure_us);
    period_ = from_us(period_us);
    const CameraInfo info = simulated_camera_info();
    const Region& region = setup.region;
    const bool hardware = settings.trigger == Trigger::kHardware;
    status_ = {.id = info.id, .connected = true};
    status_.settings = {
        {"vendor", info.vendor},
        {"model", info.model},
        {"exposure_us", fmt::format("{}", exposure_us)},
        {"gain_db", fmt::format("{}", settings.gain_db.value_or(0))},
        {"region", fmt::format("{} {} {} {}", region.x, region.y, region.width, region.height)},
        {"pixel_format", fmt::format("Mono{}", setup.bits)},
        {"trigger", hardware ? "hardware" : "free"}};
    if (software_) {
      status_.settings["trigger"] = "software";
      return;
    }
    status_.settings["fps"] = fmt::format("{:.6g}", 1e6 / period_us);
    if (hardware) status_.settings["trigger_source"] = kTriggerLine;
    if (!hardware) status_.frame_period_ms = period_us / 1000;
    if (settings.frames_per_second && period_us > wanted_us) {
      status_.diagnostics.push_back(
          {"camera-setting-differs",
           fmt::format("the exposure allows only {:.6g} frames a second", 1e6 / period_us), "fps"});
    }
    due_ = Clock::now() + period_;
  }

  std::optional<CameraFrame> next(std::chrono::milliseconds timeout) override {
    const Clock::time_point deadline = Clock::now() + timeout;
    std::unique_lock lock(mutex_);
    for (catch_up(); waiting_.empty(); catch_up()) {
      if (Clock::now() >= deadline) return std::nullopt;
      triggered_.wait_until(lock, std::min(deadline, due_.value_or(deadline)));
    }
    CameraFrame frame = std::move(waiting_.front());
    waiting_.pop_front();
    ++status_.frames;
    lock.unlock();
    frame.image = sensor_.expose();
    return frame;
  }

  // A trigger during an exposure is lost.
  void trigger() override {
    if (!software_) return;
    const std::lock_guard lock(mutex_);
    catch_up();
    if (due_) {
      ++status_.lost;
      return;
    }
    due_ = Clock::now() + exposure_;
    triggered_.notify_all();
  }

  CameraStatus status() const override {
    const std::lock_guard lock(mutex_);
    catch_up();
    return status_;
  }

 private:
  void catch_up() const {
    const Clock::time_point now = Clock::now();
    while (due_ && *due_ <= now) {
      waiting_.push_back({.number = ++number_, .received = *due_});
      due_ = software_ ? std::nullopt : std::optional(*due_ + period_);
      if (waiting_.size() <= kMaxWaiting) continue;
      waiting_.pop_front();
      ++status_.lost;
    }
  }

  SimulatedSensor sensor_;
  bool software_;
  Clock::duration exposure_{};
  Clock::duration period_{};
  std::condition_variable triggered_;
  mutable std::mutex mutex_;
  mutable CameraStatus status_;
  mutable std::optional<Clock::time_point> due_;  // when the next frame is ready
  mutable std::deque<CameraFrame> waiting_;       // without pixels
  mutable std::uint64_t number_ = 0;
};

}  // namespace

CameraInfo simulated_camera_info() {
  return {.id = "sim", .vendor = "Sigmaray", .model = "Simulated camera", .protocol = "simulated"};
}

std::unique_ptr<Camera> open_simulated_camera(const CameraSettings& settings, std::uint64_t seed) {
  const Scene scene = demo_part();
  return std::make_unique<SimulatedCamera>(settings, scene, checked_setup(settings, scene), seed);
}

}  // namespace sigmaray
