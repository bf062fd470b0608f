#include "cli/commands/commands.h"
#include "cli/framework/batch.h"
#include "cli/framework/console.h"
#include "cli/input/camera_measuring.h"
#include "cli/options/measurement_options.h"
#include "cli/output/output_files.h"
#include "cli/output/overlay_files.h"
#include "cli/output/result_files.h"
#include "cli/output/table_printer.h"
#include "core/error.h"
#include "inspection/evaluation/pixel_mapping.h"
#include "report/measurement/overlay.h"
#include "report/measurement/result_html.h"
#include "report/measurement/result_json.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

struct MeasureOptions {
  InputOptions inputs;
  FrameOptions source;
  std::optional<fs::path> overlay;
  ResultFileOptions files;
  std::vector<Vec2> stages;
  std::optional<double> temperature_c;
  bool strict = false;
  bool json = false;
  bool features = false;
};

struct Measured {
  Result result;
  std::string overlay_error;
  Html pictures;  // for the report
};

// Returns why it failed, if it did: a lost picture must not cost the result.
std::string write_overlay(const fs::path& file, const Image& image, Result result,
                          std::size_t view) {
  std::erase_if(result.elements,
                [&](const ElementResult& element) { return element.view != view; });
  try {
    write_picture(file, draw_overlay(image.view(), result));
    return {};
  } catch (const DataError& error) {
    return error.what();
  }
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

// Prints the results as they come, and finds the exit status.
class Outcome {
 public:
  Outcome(const MeasureOptions& options, ResultFiles& files) : options_(&options), files_(&files) {}

  void add(const Measured& measured) {
    if (options_->json) {
      print_output(format_json(measured.result, {options_->features}) + "\n");
    } else {
      tables_.print(measured.result);
    }
    files_->add(measured.result);
    if (files_->report() != nullptr) files_->report()->illustrate(measured.pictures);
    ++results_;
    if (!measured.result.complete()) ++incomplete_;
    all_conform_ &= measured.result.conforms();
    if (!measured.overlay_error.empty()) fail(measured.overlay_error);
  }

  void fail(const std::string& message) {
    print_message(message);
    failed_ = true;
  }

  int finish(std::string_view things) {
    if (!files_->write()) failed_ = true;
    if (incomplete_ > 0 && results_ > 1) {
      print_message(
          fmt::format("{} of {} {} could not be measured in full", incomplete_, results_, things));
    }
    if (incomplete_ > 0 || failed_) return kExitIncomplete;
    return options_->strict && !all_conform_ ? kExitNotConforming : kExitDone;
  }

 private:
  const MeasureOptions* options_;
  ResultFiles* files_;
  TablePrinter tables_;
  std::size_t results_ = 0;
  std::size_t incomplete_ = 0;
  bool failed_ = false;
  bool all_conform_ = true;
};

struct Job {
  const MeasureOptions& options;
  const Inputs& inputs;
  const FrameSource& frames;
  std::vector<fs::path> overlays;
  MeasurementReport* report = nullptr;

  // The frames that `load` gives, from number `first` on, as one measurement.
  template <typename Load>
  Measured measure(const Inspector& inspector, std::size_t first, const Load& load) const {
    try {
      std::vector<Frame> loaded(inspector.images_per_result());
      std::vector<InputImage> shots;
      for (Frame& frame : loaded) {
        const std::size_t image = first + shots.size();
        frame = load(image);
        InputImage& shot = shots.emplace_back(
            InputImage{frame.image.view(), frame.name, {}, options.temperature_c});
        if (!options.stages.empty()) shot.stage = options.stages[image];
      }
      Measured measured{inspector.measure(shots)};
      Diagnostics& diagnostics = measured.result.diagnostics;
      for (const Frame& frame : loaded) diagnostics.merge(frame.diagnostics);
      diagnostics.merge(inputs.diagnostics);
      for (std::size_t view = 0; view < loaded.size() && !overlays.empty(); ++view) {
        measured.overlay_error +=
            write_overlay(overlays[first + view], loaded[view].image, measured.result, view);
      }
      if (report != nullptr && report->shows(measured.result)) {
        for (std::size_t view = 0; view < loaded.size(); ++view)
          measured.pictures +=
              html::overlay_figure(loaded[view].image.view(), measured.result, view);
      }
      return measured;
    } catch (const DataError& error) {
      return {{.image = frames.ref(first).name, .error = error.what()}};
    }
  }
};

void measure_files(const Job& job, const Inspector& inspector, ThreadPool& pool, Outcome& outcome) {
  const std::size_t group = inspector.images_per_result();
  const auto load = [&](std::size_t image) { return job.frames.load(image); };
  run_batch(
      job.frames.size() / group, pool, 4,
      [&](std::size_t index) { return job.measure(inspector, index * group, load); },
      [&](const Measured& measured) { outcome.add(measured); });
}

void measure_camera(const Job& job, const Inspector& inspector, ThreadPool& pool,
                    Outcome& outcome) {
  const std::size_t group = inspector.images_per_result();
  if (group > 1 && job.options.source.camera.given.trigger != Trigger::kHardware) {
    throw SettingsError("a plan of several views needs --trigger hardware, for a frame at each");
  }
  CameraMeasuring camera(job.options.source, inspector, pool);
  for (std::size_t first = 0; first < job.frames.size(); first += group) {
    std::vector<Frame> taken;
    try {
      while (taken.size() < group)
        taken.push_back(camera.next(job.frames.ref(first + taken.size()).name));
    } catch (const DataError& error) {
      const std::string message = fmt::format("{}; only {} of {} frames were measured",
                                              error.what(), first, job.frames.size());
      outcome.fail(message);
      if (job.report != nullptr) job.report->cut_short(message);
      break;
    }
    Measured measured = job.measure(camera.inspector(), first, [&](std::size_t image) {
      return std::move(taken[image - first]);
    });
    measured.result.camera = camera.report().settings;
    outcome.add(measured);
  }
  print_diagnostics(camera.report().mishaps);
  if (job.report != nullptr) job.report->add_to_run(camera.report().mishaps);
}

int measure(const MeasureOptions& options) {
  const Inputs inputs = load_inputs(options.inputs);
  const FrameSource frames(options.source);
  ThreadPool pool(options.inputs.threads);
  const Inspector inspector(inputs.plan, inputs.context, pool);
  Job job{options, inputs, frames};
  std::vector<fs::path> read = frames.files();
  read.insert(read.end(), inputs.files.begin(), inputs.files.end());
  if (options.overlay) {
    job.overlays = overlay_files(*options.overlay, frames);
    check_outputs("--overlay", job.overlays, read);
  }
  const PixelMapping mapping(inputs.plan, inputs.context.calibration);
  const ReportOrigin origin{options.inputs.plan.string(), inputs.plan.text,
                            options.inputs.kb.value_or("").string()};
  ResultFiles files(options.files, inputs.plan, origin, read, job.overlays, &mapping);
  job.report = files.report();
  check_counts(options, frames.size(), inspector.images_per_result());
  Outcome outcome(options, files);
  (frames.from_camera() ? measure_camera : measure_files)(job, inspector, pool, outcome);
  return outcome.finish(inspector.images_per_result() > 1 ? "parts" : "images");
}

}  // namespace

Command measure_command() {
  Command command("measure", "Measure images and give each result its uncertainty");
  command.footer = "Example: sigmaray measure plan.toml part.png --overlay result.png";
  auto& options = command.make<MeasureOptions>();
  add_plan_and_images(command, options.inputs, options.source);
  add_input_options(command, options.inputs);
  add_model_option(command, options.inputs);
  command.option("--overlay", "FILE", options.overlay,
                 "Draw the results on each image: a .png file or a folder");
  add_result_file_options(command, options.files);
  command.option("--stage", "X Y", options.stages,
                 "Where the stage stood, in the plan's unit; once for each image");
  command.option("--temperature", "C", options.temperature_c, "The part's, in place of the plan's");
  command.flag("--require-conforming", options.strict,
               "Exit with status 3 unless every tolerance is surely met");
  command.flag("--json", options.json, "Print one line of JSON an image");
  command.flag("--features", options.features, "Add each point's features to the JSON");
  command.action = [&options] { return measure(options); };
  return command;
}

}  // namespace sigmaray
