#include "cli/batch.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/inputs.h"
#include "cli/output_files.h"
#include "cli/overlay_files.h"
#include "core/error.h"
#include "core/files.h"
#include "report/json.h"
#include "report/overlay.h"
#include "report/table.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

struct MeasureOptions {
  InputOptions inputs;
  std::vector<fs::path> images;
  std::optional<fs::path> overlay;
  bool json = false;
};

struct Measured {
  Result result;
  std::string overlay_error;
};

// Returns why it failed, if it did: a lost picture must not cost the result.
std::string write_overlay(const fs::path& file, const Image& image, const Result& result) {
  try {
    const Raster raster = draw_overlay(image.view(), result);
    write_file_atomically(file, encode_rgb_png(raster.width, raster.height, raster.rgb));
    return {};
  } catch (const DataError& error) {
    return error.what();
  }
}

// The footer follows the first table, and then only those that it differs for.
class TablePrinter {
 public:
  void print(const Result& result) {
    const std::string footer = format_footer(result);
    const bool changed = !footer.empty() && footer != footer_;
    if (changed) footer_ = footer;
    print_output((first_ ? "" : "\n") + format_table(result, {.footer = changed}));
    first_ = false;
  }

 private:
  std::string footer_;
  bool first_ = true;
};

std::vector<fs::path> checked_overlays(const fs::path& target, const FrameSource& frames,
                                       std::vector<fs::path> inputs) {
  std::vector<fs::path> overlays = overlay_files(target, frames);
  for (const fs::path& file : frames.files()) inputs.push_back(file);
  check_outputs("--overlay", overlays, inputs);
  return overlays;
}

int measure(const MeasureOptions& options) {
  const Inputs inputs = load_inputs(options.inputs);
  const FrameSource frames(options.images);
  ThreadPool pool(options.inputs.threads);
  const Inspector inspector(inputs.plan, inputs.knowledge, pool);
  std::vector<fs::path> overlays;
  if (options.overlay) overlays = checked_overlays(*options.overlay, frames, inputs.files);

  const auto work = [&](std::size_t index) -> Measured {
    try {
      const Frame frame = frames.load(index);
      Result result = inspector.measure(frame.image.view(), frame.name);
      for (const auto* warnings : {&frame.warnings, &inputs.warnings}) {
        result.warnings.insert(result.warnings.end(), warnings->begin(), warnings->end());
      }
      std::string error =
          overlays.empty() ? "" : write_overlay(overlays[index], frame.image, result);
      return {std::move(result), std::move(error)};
    } catch (const DataError& error) {
      return {{.image = frames.ref(index).name, .error = error.what()}};
    }
  };
  TablePrinter tables;
  std::size_t incomplete = 0;
  bool overlay_failed = false;
  run_batch(frames.size(), pool, 4, work, [&](const Measured& measured) {
    if (options.json) {
      print_output(format_json(measured.result) + "\n");
    } else {
      tables.print(measured.result);
    }
    if (!measured.result.complete()) ++incomplete;
    if (!measured.overlay_error.empty()) {
      print_message(measured.overlay_error);
      overlay_failed = true;
    }
  });
  if (incomplete > 0 && frames.size() > 1) {
    print_message(
        fmt::format("{} of {} images could not be measured in full", incomplete, frames.size()));
  }
  return incomplete > 0 || overlay_failed ? kExitIncomplete : kExitDone;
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
  command.flag("--json", options.json, "Print one line of JSON an image");
  command.action = [&options] { return measure(options); };
  return command;
}

}  // namespace sigmaray
