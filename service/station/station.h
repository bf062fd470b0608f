// The running service's plan and context, and the way that every frame takes through it.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/diagnostics.h"
#include "core/error.h"
#include "core/formats/json.h"
#include "inspection/inspector.h"
#include "inspection/studies/drift_watch.h"
#include "inspection/view_assembler.h"
#include "service/log/result_log.h"
#include "service/station/latency.h"

namespace sigmaray {

// The request is sound, but the service is not in a state to meet it.
class StateError : public DataError {
 public:
  using DataError::DataError;
};

// What the machine has said about the frames to come.
struct Conditions {
  std::optional<Vec2> stage;
  std::optional<double> temperature_c;

  // Those that the image does not state itself.
  InputImage added_to(InputImage image) const {
    if (!image.stage) image.stage = stage;
    if (!image.temperature_c) image.temperature_c = temperature_c;
    return image;
  }
};

struct Delivery {
  std::uint64_t number = 0;  // of the result; 0 while views are missing
  std::string json;
  double elapsed_ms = 0;
};

// Tells plans apart by their text, within one build of the service.
std::string plan_id(const Plan& plan);

// All members may be called from any thread. A measurement that has begun keeps its plan and model.
class Station {
 public:
  struct Hooks {
    std::function<void(const std::string& json)> publish;
    std::function<void(const InputImage&)> saw;
    ResultLog* log = nullptr;
  };

  // The last frame and, if it was measured, what came of it.
  struct Latest {
    std::uint64_t frame = 0;
    std::shared_ptr<const Image> image;
    std::shared_ptr<const Result> result;
    std::shared_ptr<const ImagePoints> points;  // of that image, with their grey profiles
    std::shared_ptr<const Inspector> inspector;
    std::uint64_t number = 0;  // of the result; 0 if it was not published
    std::string failure;       // of an image that came since and could not be measured
    std::chrono::steady_clock::time_point at = std::chrono::steady_clock::now();

    // Measures the part, and keeps what a display shows of its last image.
    void measure(std::span<const InputImage> images);
    Json result_json() const;  // needs a result
  };

  Station(MeasurementContext context, ThreadPool& pool)
      : pool_(&pool), context_(std::move(context)) {}

  // Before any frame arrives.
  void connect(Hooks hooks) { hooks_ = std::move(hooks); }

  // A plan that cannot be measured throws SettingsError and changes nothing.
  void set_plan(const Plan& plan, std::optional<Model> model);
  void set_camera_noise(CameraNoise noise);
  void set_conditions(const Conditions& conditions);
  void forget_views();

  // Null without a plan. The camera's frames alone take the noise measured on it.
  std::shared_ptr<const Inspector> inspector(bool for_camera = false) const;
  Conditions conditions() const;
  bool knows_noise() const;
  Latest latest() const;
  ThreadPool& pool() const { return *pool_; }

  // Measures, publishes and logs an image that owns its pixels. The conditions that it does not
  // state are the station's. It is `continuous` if it comes from a free-running camera. Throws
  // StateError without a plan, and what Inspector throws.
  Delivery measure(
      InputImage image,
      std::chrono::steady_clock::time_point received = std::chrono::steady_clock::now(),
      bool continuous = false);
  // For a frame that is only to be looked at.
  void show(const InputImage& image);
  // Each of these outdates the last result. The first is for a sender who is told the cause, and
  // may send the image again.
  void note_failure(const std::string& name, const std::string& cause);
  // Also publishes and counts it, and starts the views again.
  std::string report_failure(const std::string& name, const std::string& cause);
  // The same, but the image keeps its place among the views, so that its part fails and no other.
  std::string report_unreadable(const std::string& name, const std::string& cause);

  // What the latest result says of a still scene that leaves its predicted scatter.
  Diagnostics drift() const;
  void add_status(Json& status) const;

 private:
  void rebuild(const Plan& plan, const MeasurementContext& context);
  std::vector<InputImage> complete_views(InputImage image, std::size_t needed);
  Diagnostics watch(const Result& result, bool from_camera, bool continuous);
  std::string publish_failure(const std::string& name, const std::string& cause);

  ThreadPool* pool_;
  Hooks hooks_;
  std::mutex publish_mutex_;  // results leave in the order of their numbers
  mutable std::mutex mutex_;
  MeasurementContext context_;
  std::optional<CameraNoise> camera_noise_;
  std::shared_ptr<const Inspector> for_files_;
  std::shared_ptr<const Inspector> for_camera_;
  Conditions conditions_;
  ViewAssembler views_;
  Latest latest_;
  DriftWatch camera_watch_;
  DriftWatch file_watch_;
  Diagnostics drift_;
  std::uint64_t results_ = 0;
  std::uint64_t failed_ = 0;
  std::uint64_t shortened_ = 0;
  Latencies latencies_;
};

}  // namespace sigmaray
