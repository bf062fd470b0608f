#include "cli/options/measurement_options.h"

#include <set>
#include <utility>

#include "cli/framework/console.h"
#include "core/error.h"
#include "core/fingerprint.h"
#include "knowledgebase/storage/store.h"

namespace sigmaray {
namespace {

void load_noise(const std::filesystem::path& folder, Inputs& inputs) {
  try {
    std::error_code ignored;
    if (!std::filesystem::exists(folder, ignored)) throw SettingsError("there is no such folder");
    const FrameSource frames(std::vector{folder});
    inputs.context.noise = gather_noise(frames).noise();
    for (const auto& file : frames.files()) inputs.files.push_back(file);
  } catch (const Error& error) {
    throw SettingsError("--noise-frames {}: {}", folder.string(), error.what());
  }
}

void load_model(const std::filesystem::path& kb, Inputs& inputs) {
  inputs.context.model = Store(kb, Store::Access::kRead).active_model(inputs.plan.type);
  inputs.files.push_back(kb);
  inputs.context.kb = kb.string();
}

void load_camera_context(const InputOptions& options, Inputs& inputs) {
  if (options.calibration) {
    inputs.context.calibration = load_calibration(*options.calibration);
    inputs.files.push_back(*options.calibration);
  }
  if (options.noise_frames) load_noise(*options.noise_frames, inputs);
}

}  // namespace

void add_plan_and_images(Command& command, InputOptions& options, FrameOptions& source) {
  command.positional("PLAN", options.plan, "What to measure (TOML)").required();
  add_frame_options(command, source, "IMAGE", "Files, folders and multi-page TIFFs");
}

void add_input_options(Command& command, InputOptions& options) {
  command.option("--noise-frames", "DIR", options.noise_frames,
                 "Take noise, shake and drift from frames of a still scene");
  command.option("--calibration", "FILE", options.calibration,
                 "Apply what `sigmaray calibrate` found for this camera");
  add_threads_option(command, options.threads);
}

void add_model_option(Command& command, InputOptions& options) {
  command.option("--kb", "FILE", options.kb, "Use this knowledge base's model for the plan's type");
}

Inputs load_inputs(const InputOptions& options) {
  Inputs inputs{.plan = load_plan(options.plan), .files = {options.plan}};
  if (options.kb) load_model(*options.kb, inputs);
  load_camera_context(options, inputs);
  return inputs;
}

MeasurementContext load_context(const InputOptions& options) {
  Inputs inputs;
  load_camera_context(options, inputs);
  return std::move(inputs.context);
}

NoiseGatherer gather_noise(const FrameSource& frames, OddFrames odd, NoiseGatherer gatherer) {
  Diagnostics diagnostics;
  std::set<std::uint64_t> seen;
  for (std::size_t i = 0; i < frames.size() && !gatherer.full(); ++i) {
    try {
      const InputImage frame = frames.input(i);
      if (odd == OddFrames::kSkip && !seen.insert(fingerprint(frame.image)).second) continue;
      gatherer.add(frame);
      diagnostics.merge(frame.diagnostics);
    } catch (const DataError&) {
      if (odd == OddFrames::kRefuse) throw;
    }
  }
  print_diagnostics(diagnostics, "noise frames");
  return gatherer;
}

}  // namespace sigmaray
