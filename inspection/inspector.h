// The one pipeline from frame to result. It opens no file and no database.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "calib/calibration.h"
#include "core/image.h"
#include "core/thread_pool.h"
#include "inspection/extraction/image_points.h"
#include "inspection/noise/camera_noise.h"
#include "inspection/plan/plan.h"
#include "knowledgebase/model.h"

namespace sigmaray {

class NormalPool;

// All that a measurement draws on besides the plan and the image.
struct MeasurementContext {
  std::optional<CameraNoise> noise;
  std::optional<Model> model;
  std::optional<Calibration> calibration;
};

// One image, with what the machine knew when it was taken.
struct InputImage {
  ImageView image;
  std::string name;
  std::optional<Vec2> stage;            // in place of its view's
  std::optional<double> temperature_c;  // of the part, in place of the plan's
  std::optional<int> trials;  // fewer than the plan's, to keep up with a camera; the result says so
};

class Inspector {
 public:
  // `pool` must outlive the inspector. Throws SettingsError where the plan cannot be measured.
  Inspector(Plan plan, MeasurementContext context, ThreadPool& pool);

  const Plan& plan() const { return plan_; }
  const MeasurementContext& context() const { return context_; }

  std::size_t images_per_result() const { return std::max<std::size_t>(1, plan_.views.size()); }

  // What cannot be measured is reported in the result. Throws DataError for an image of another
  // size than the calibration's, and SettingsError unless there is one image for each of the plan's
  // views. Safe to call from several threads.
  Result measure(std::span<const InputImage> shots) const;
  Result measure(const ImageView& image, std::string name) const;

  // The two halves of measure(): as far as the points in pixels, and from there on.
  ImagePoints look(const ImageView& image, std::string name) const;
  Result evaluate(const ImagePoints& sighting) const;

 private:
  void expect_images(std::size_t count) const;
  ImagePoints look(const InputImage& shot, const Plan& part_of_plan) const;
  Result evaluate(std::span<const ImagePoints> sightings) const;

  Plan plan_;
  MeasurementContext context_;
  ThreadPool* pool_;
  std::shared_ptr<const NormalPool> normals_;
};

}  // namespace sigmaray
