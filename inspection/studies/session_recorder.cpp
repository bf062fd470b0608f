#include "inspection/studies/session_recorder.h"

#include <algorithm>

#include "core/error.h"
#include "core/fingerprint.h"
#include "inspection/evaluation/pixel_mapping.h"
#include "knowledgebase/scatter/scatter.h"

namespace sigmaray {

Json Recording::summary(std::int64_t stored_as) const {
  return with_diagnostics(Json::object({{"format", 1},
                                        {"session", stored_as},
                                        {"type", session.setup.type},
                                        {"frames", session.frames.size()},
                                        {"frames_complete", complete},
                                        {"rays", session.rays.size()}}),
                          diagnostics);
}

SessionRecorder::SessionRecorder(Plan plan, const MeasurementContext& context, ThreadPool& pool)
    : plan_(std::move(plan)),
      context_{.noise = context.measured_noise(), .calibration = context.calibration},
      pool_(&pool) {
  if (plan_.views.size() > 1)
    throw SettingsError("a session needs a plan of one image, not of several views");
  if (context_.noise) start();
}

void SessionRecorder::start() {
  if (!context_.noise) context_.noise = held_.noise();
  context_.noise = context_.noise->without_frames();  // the session shows their scatter itself
  inspector_.emplace(plan_, context_, *pool_);
  const NoiseGatherer held = std::exchange(held_, NoiseGatherer());
  for (const InputImage& frame : held.frames()) measure(frame);
}

void SessionRecorder::add(const InputImage& frame) {
  // Where the stage stood, and the hurry of a live camera, are no part of a session.
  InputImage own{.image = frame.image,
                 .name = frame.name,
                 .diagnostics = frame.diagnostics,
                 .camera = frame.camera,
                 .pixels = frame.pixels,
                 .tags = frame.tags};
  // A dark frame shows another depth. It need not cost a session whose first ten are sound.
  const bool enough = held_.frames().size() >= kLiveNoiseFrames && !held_.takes(own);
  if (!inspector_ && (held_.full() || enough)) start();
  if (inspector_) {
    measure(own);
  } else {
    if (!own.pixels) {
      own.pixels = std::make_shared<const Image>(copy_of(frame.image));
      own.image = own.pixels->view();
    }
    held_.add(std::move(own));
  }
  ++frames_;
}

void SessionRecorder::measure(const InputImage& frame) {
  const std::vector<ImagePoints> views = inspector_->extract({&frame, 1});
  const std::uint64_t pixels = fingerprint(frame.image);
  builder_.add(views[0], pixels);
  if (!texture_ && !views[0].points.used.empty()) {
    texture_ = texture_of(views[0], frame);
    floor_ = views[0].noise.camera.floor_ratio(frame.image);
  }
  last_ = views[0].input;

  const Result result = inspector_->evaluate(views);
  const double unit_per_pixel = PixelMapping(plan_, context_.calibration).unit_per_pixel();
  builder_.add_values(plan_, result, unit_per_pixel);
  tally_.add_frame(result);
  if (result.complete()) ++complete_;
  if (!seen_.insert(pixels).second) {
    tally_.add({{"duplicate-frame", "a duplicate of an earlier frame, which training leaves out"}});
  } else if (std::ranges::any_of(result.elements, &ElementResult::ok)) {
    ++measured_;
    same_part_.add(result, unit_per_pixel);
  }
}

// The frame's own estimate of the noise over the true one.
double SessionRecorder::texture_of(const ImagePoints& found, const InputImage& frame) const {
  Plan plan = plan_;
  plan.unit = Unit::kPixel;
  return Inspector(plan, {}, *pool_).extract({&frame, 1})[0].noise_sd_grey / found.noise_sd_grey;
}

Recording SessionRecorder::finish(const Diagnostics& mishaps) {
  if (frames_ < 2) throw DataError("a session needs two or more frames of one still part");
  if (!inspector_) start();
  const Diagnostics tallied = tally_.summary(frames_);
  if (measured_ < 2) {
    std::string causes;
    for (const Diagnostic& each : tallied) causes += "; " + each.text;
    throw DataError(
        "{} of {} frames could be measured, copies aside, and a session needs two or more{}",
        measured_, frames_, causes);
  }
  if (const std::string finding = same_part_.finding(); !finding.empty()) {
    throw DataError(
        "the frames seem to show different parts: {}; a session needs repeated frames of one part "
        "that lies still",
        finding);
  }

  Recording recording{builder_.session(), complete_};
  Session& session = recording.session;
  session.plan_text = plan_.text;
  session.settings[kTextureSetting] = fmt::format("{:.3f}", texture_.value_or(1));
  if (floor_) session.settings[kFloorSetting] = fmt::format("{:.3f}", *floor_);
  for (const auto& [name, value] : last_.camera_settings()) {
    session.settings[std::string(kCameraPrefix) + name] = value;
  }
  if (last_.camera) {
    Diagnostics all = last_.diagnostics;
    all.merge(mishaps);
    for (int count = 0; const Diagnostic& each : all)
      session.settings[fmt::format("camera.warning{}", ++count)] = each.text;
  }
  recording.diagnostics = scatter_of(session, 0).diagnostics;
  recording.diagnostics.merge(tallied);
  recording.diagnostics.merge(mishaps);
  return recording;
}

}  // namespace sigmaray
