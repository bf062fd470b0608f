// A source of live frames: a GenICam camera, or the simulator.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/diagnostics.h"
#include "core/image.h"

namespace sigmaray {

enum class Trigger { kFreeRun, kSoftware, kHardware };

struct Region {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
};

// What is not set stays as the camera has it.
struct CameraSettings {
  std::optional<double> exposure_us;
  std::optional<double> gain_db;
  std::optional<double> frames_per_second;  // in free run
  std::optional<Region> region;
  std::string pixel_format;  // Mono8, Mono10, Mono12, Mono16, Mono10p, Mono12p, Mono12Packed, ...
  Trigger trigger = Trigger::kFreeRun;
  std::string trigger_source;  // of a hardware trigger; by default the camera's first line
};

// Always complete.
struct CameraFrame {
  Image image;
  std::uint64_t number = 0;  // rises from 1, also across reconnections
  std::chrono::steady_clock::time_point received;
};

struct CameraStatus {
  std::string id;
  bool connected = false;
  std::map<std::string, std::string> settings;  // model, exposure, gain and so on, as read back
  Diagnostics diagnostics;                      // automatic exposure that stays on, say
  std::optional<double> frame_period_ms;        // in free run
  std::uint64_t frames = 0;
  std::uint64_t incomplete = 0;
  std::uint64_t lost = 0;  // never arrived, or were not fetched in time
  std::uint64_t duplicates = 0;
  std::uint64_t reconnections = 0;
};

// A camera that vanishes is reported in status() within two seconds, and reconnected by itself.
class Camera {
 public:
  virtual ~Camera() = default;

  // The oldest frame not yet fetched; only a few wait. For one thread at a time.
  virtual std::optional<CameraFrame> next(std::chrono::milliseconds timeout) = 0;

  // These two may be called from any thread. Only a software trigger makes trigger() do anything.
  virtual void trigger() = 0;
  virtual CameraStatus status() const = 0;
};

struct CameraInfo {
  std::string id;
  std::string vendor;
  std::string model;
  std::string address;
  std::string protocol;
};

// `id` is "sim", "sim:SEED", an IPv4 address, or an id from list_cameras(). Throws SettingsError
// for settings that the camera refuses, and DataError where it cannot be reached.
std::unique_ptr<Camera> open_camera(const std::string& id, const CameraSettings& settings);

// Broadcasts on every network interface.
std::vector<CameraInfo> list_cameras();

}  // namespace sigmaray
