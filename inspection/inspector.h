// The one pipeline from frame to result. It opens no file and no database.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "calib/calibration.h"
#include "core/image.h"
#include "core/thread_pool.h"
#include "inspection/camera_noise.h"
#include "inspection/plan.h"
#include "inspection/sighting.h"
#include "knowledgebase/model.h"

namespace sigmaray {

class NormalPool;

// All that a measurement draws on besides the plan and the image.
struct Knowledge {
  std::optional<KnownNoise> noise;
  std::optional<Model> model;
  std::optional<Calibration> calibration;
};

class Inspector {
 public:
  // `pool` must outlive the inspector. Throws SettingsError where the plan cannot be measured.
  Inspector(Plan plan, Knowledge knowledge, ThreadPool& pool);

  const Plan& plan() const { return plan_; }
  const Knowledge& knowledge() const { return knowledge_; }

  // What cannot be measured is reported in the result. Safe to call from several threads.
  Result measure(const ImageView& image, std::string name) const;

  // The two halves of measure(): as far as the points in pixels, and from there on.
  Sighting look(const ImageView& image, std::string name) const;
  Result evaluate(Sighting sighting) const;

 private:
  Plan plan_;
  Knowledge knowledge_;
  ThreadPool* pool_;
  std::shared_ptr<const NormalPool> normals_;
};

}  // namespace sigmaray
