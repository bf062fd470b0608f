// The one pipeline from images to result, behind every door. It opens no file and no database.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/thread_pool.h"
#include "inspection/extraction/image_points.h"
#include "inspection/measurement_context.h"

namespace sigmaray {

class Inspector {
 public:
  // `pool` must outlive the inspector. Throws SettingsError where the plan cannot be measured.
  // Where the noise has its frames, the plan is measured in them here.
  Inspector(Plan plan, MeasurementContext context, ThreadPool& pool);

  const Plan& plan() const { return plan_; }
  const MeasurementContext& context() const { return context_; }
  std::size_t images_per_result() const { return std::max<std::size_t>(1, plan_.views.size()); }

  // What cannot be measured is reported in the result. Throws DataError for an image that was not
  // read or has another size than the calibration's, and SettingsError unless there is one image
  // for each of the plan's views. Safe to call from several threads.
  Result measure(std::span<const InputImage> images) const { return evaluate(extract(images)); }
  Result measure(const ImageView& image, std::string name) const {
    return measure(std::array{InputImage{image, std::move(name)}});
  }

  // The two halves of measure(): as far as each view's points in pixels, and from there on.
  std::vector<ImagePoints> extract(std::span<const InputImage> images) const;
  Result evaluate(std::span<const ImagePoints> views) const;

 private:
  ImagePoints extract_view(const InputImage& input, std::size_t view, Vec2 shift_px) const;

  Plan plan_;
  MeasurementContext context_;
  ThreadPool* pool_;
  std::shared_ptr<const NormalPool> normals_;
};

}  // namespace sigmaray
