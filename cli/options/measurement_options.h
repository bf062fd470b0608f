// What the measuring commands share: the options that say what a measurement draws on.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "cli/framework/command.h"
#include "cli/input/frame_source.h"
#include "inspection/inspector.h"
#include "inspection/noise/noise_gatherer.h"

namespace sigmaray {

struct InputOptions {
  std::filesystem::path plan;
  std::optional<std::filesystem::path> noise_frames;
  std::optional<std::filesystem::path> kb;  // to take the model from
  std::optional<std::filesystem::path> calibration;
  int threads = 0;
};

struct Inputs {
  Plan plan;
  MeasurementContext context;

  std::vector<std::filesystem::path> files;  // that no output may replace
};

// PLAN, and IMAGE... or a camera.
void add_plan_and_images(Command& command, InputOptions& options, FrameOptions& source);
// --noise-frames, --calibration and --threads.
void add_input_options(Command& command, InputOptions& options);
// --kb, for the commands that apply a model.
void add_model_option(Command& command, InputOptions& options);

// Throws SettingsError for whatever is wrong with the options or their files.
Inputs load_inputs(const InputOptions& options);
// The same for the noise frames and the calibration alone: no plan and no model.
MeasurementContext load_context(const InputOptions& options);

// What becomes of a frame that is unreadable or of another size. kSkip also passes over copies.
enum class OddFrames { kRefuse, kSkip };

// Reads frames until the gatherer is full. Throws DataError.
NoiseGatherer gather_noise(const FrameSource& frames, OddFrames odd = OddFrames::kRefuse,
                           NoiseGatherer gatherer = NoiseGatherer());

}  // namespace sigmaray
