#include "cli/options/measurement_options.h"

#include <algorithm>
#include <cstdlib>
#include <set>
#include <utility>

#include "cli/framework/console.h"
#include "core/error.h"
#include "core/fingerprint.h"
#include "features/noise_estimate.h"
#include "knowledgebase/storage/store.h"

namespace sigmaray {
namespace {

// The depth inferred for frames of one scene can differ by one step of two bits.
bool stored_alike(Levels a, Levels b) {
  return a.quantum == b.quantum && std::abs(a.bits() - b.bits()) <= 2;
}

void load_noise(const std::filesystem::path& folder, Inputs& inputs) {
  try {
    std::error_code ignored;
    if (!std::filesystem::exists(folder, ignored)) throw SettingsError("there is no such folder");
    const FrameSource frames(std::vector{folder});
    inputs.context.noise = noise_from(frames);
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
                 "Take the camera's noise from two or more frames of a still scene");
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

std::vector<Image> noise_frames(const FrameSource& frames, OddFrames odd) {
  std::vector<Image> images;
  Diagnostics diagnostics;
  std::set<std::uint64_t> seen;
  std::string first_name;
  std::size_t count = frames.size();
  for (std::size_t i = 0; i < frames.size() && images.size() < count; ++i) {
    try {
      Frame frame = frames.load(i);
      const Image& image = frame.image;
      if (images.empty()) {
        first_name = frame.name;
      } else if (image.width != images[0].width || image.height != images[0].height) {
        throw DataError("{} has {} x {} pixels, but {} has {} x {}", frame.name, image.width,
                        image.height, first_name, images[0].width, images[0].height);
      } else if (!stored_alike(image.levels, images[0].levels)) {
        throw DataError("{} stores its grey values otherwise than {}; save all frames alike",
                        frame.name, first_name);
      }
      if (odd == OddFrames::kSkip && !seen.insert(fingerprint(image.view())).second) continue;
      diagnostics.merge(frame.diagnostics);
      count = max_noise_frames(image.pixels.size());
      images.push_back(std::move(frame.image));
    } catch (const DataError&) {
      if (odd == OddFrames::kRefuse) throw;
    }
  }
  if (images.size() < 2) throw DataError("the noise needs two or more frames of one still scene");
  print_diagnostics(diagnostics, "noise frames");
  return images;
}

CameraNoise noise_from(const FrameSource& frames, OddFrames odd) {
  const std::vector<Image> images = noise_frames(frames, odd);
  std::vector<ImageView> views(images.size());
  std::ranges::transform(images, views.begin(), &Image::view);
  if (!frames.from_camera()) return CameraNoise::from_frames(views);
  views.resize(std::min(views.size(), kLiveNoiseFrames));
  return CameraNoise::from_live_frames(views);
}

}  // namespace sigmaray
