#include "cli/batch.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/inputs.h"
#include "cli/output_files.h"
#include "cli/overlay_files.h"
#include "cli/table_printer.h"
#include "core/error.h"
#include "core/files.h"
#include "report/json.h"
#include "report/overlay.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

struct MeasureOptions {
  InputOptions inputs;
  std::vector<fs::path> images;
  std::optional<fs::path> overlay;
  std::vector<Vec2> stages;
  std::optional<double> temperature_c;
  bool strict = false;
  bool json = false;
};

struct Measured {
  Result result;
  std::string overlay_error;
};

// Returns why it failed, if it did: a lost picture must not cost the result.
std::string write_overlay(const fs::path& file, const Image& image, Result result,
                          std::size_t view) {
  std::erase_if(result.elements,
                [&](const ElementResult& element) { return element.view != view; });
  try {
    const Raster raster = draw_overlay(image.view(), result);
    write_file_atomically(file, encode_rgb_png(raster.width, raster.height, raster.rgb));
    return {};
  } catch (const DataError& error) {
    return error.what();
  }
}

std::vector<fs::path> checked_overlays(const fs::path& target, const FrameSource& frames,
                                       std::vector<fs::path> inputs) {
  std::vector<fs::path> overlays = overlay_files(target, frames);
  for (const fs::path& file : frames.files()) inputs.push_back(file);
  check_outputs("--overlay", overlays, inputs);
  return overlays;
}

void check_counts(const MeasureOptions& options, std::size_t images, std::size_t group) {
  if (images % group != 0) {
    throw SettingsError("the plan takes {} images a measurement, one a [[view]], but there are {}",
                        group, images);
  }
  if (!options.stages.empty() && options.stages.size() != images) {
    throw SettingsError("--stage: give one position for each of the {} images, not {}", images,
                        options.stages.size());
  }
}

int measure(const MeasureOptions& options) {
  const Inputs inputs = load_inputs(options.inputs);
  const FrameSource frames(options.images);
  ThreadPool pool(options.inputs.threads);
  const Inspector inspector(inputs.plan, inputs.knowledge, pool);
  std::vector<fs::path> overlays;
  if (options.overlay) overlays = checked_overlays(*options.overlay, frames, inputs.files);

  const std::size_t group = inspector.images_per_result();
  check_counts(options, frames.size(), group);

  const auto work = [&](std::size_t index) -> Measured {
    const std::size_t first = index * group;
    try {
      std::vector<Frame> loaded(group);
      std::vector<Shot> shots;
      for (Frame& frame : loaded) {
        const std::size_t image = first + shots.size();
        frame = frames.load(image);
        Shot& shot =
            shots.emplace_back(Shot{frame.image.view(), frame.name, {}, options.temperature_c});
        if (!options.stages.empty()) shot.stage = options.stages[image];
      }
      Measured measured{inspector.measure(shots)};
      std::vector<std::string>& warnings = measured.result.warnings;
      for (const Frame& frame : loaded)
        warnings.insert(warnings.end(), frame.warnings.begin(), frame.warnings.end());
      warnings.insert(warnings.end(), inputs.warnings.begin(), inputs.warnings.end());
      for (std::size_t view = 0; view < group && !overlays.empty(); ++view) {
        measured.overlay_error +=
            write_overlay(overlays[first + view], loaded[view].image, measured.result, view);
      }
      return measured;
    } catch (const DataError& error) {
      return {{.image = frames.ref(first).name, .error = error.what()}};
    }
  };
  TablePrinter tables;
  std::size_t incomplete = 0;
  bool overlay_failed = false;
  bool all_conform = true;
  run_batch(frames.size() / group, pool, 4, work, [&](const Measured& measured) {
    if (options.json) {
      print_output(format_json(measured.result) + "\n");
    } else {
      tables.print(measured.result);
    }
    if (!measured.result.complete()) ++incomplete;
    all_conform &= measured.result.conforms();
    if (!measured.overlay_error.empty()) {
      print_message(measured.overlay_error);
      overlay_failed = true;
    }
  });
  if (incomplete > 0 && frames.size() > group) {
    print_message(fmt::format("{} of {} {} could not be measured in full", incomplete,
                              frames.size() / group, group > 1 ? "parts" : "images"));
  }
  if (incomplete > 0 || overlay_failed) return kExitIncomplete;
  return options.strict && !all_conform ? kExitNotConforming : kExitDone;
}

}  // namespace

Command measure_command() {
  Command command("measure", "Measure images and give each result its uncertainty");
  command.footer = "Example: sigmaray measure plan.toml part.png --overlay result.png";
  auto& options = command.make<MeasureOptions>();
  add_plan_and_images(command, options.inputs, options.images);
  add_input_options(command, options.inputs);
  add_model_option(command, options.inputs);
  command.option("--overlay", "FILE", options.overlay,
                 "Draw the results on each image: a .png file or a folder");
  command.option("--stage", "X Y", options.stages,
                 "Where the stage stood, in the plan's unit; once for each image");
  command.option("--temperature", "C", options.temperature_c, "The part's, in place of the plan's");
  command.flag("--require-conforming", options.strict,
               "Exit with status 3 unless every tolerance is surely met");
  command.flag("--json", options.json, "Print one line of JSON an image");
  command.action = [&options] { return measure(options); };
  return command;
}

}  // namespace sigmaray
