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
#include "inspection/view_assembler.h"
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
std::string write_overlay(const fs::path& file, const ImageView& image, Result result,
                          std::size_t view) {
  std::erase_if(result.elements,
                [&](const ElementResult& element) { return element.view != view; });
  try {
    write_picture(file, draw_overlay(image, result));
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
    gravest_ = std::max(gravest_, measured.result.verdict());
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
    return failed_ ? kExitIncomplete : exit_status(gravest_, options_->strict);
  }

 private:
  const MeasureOptions* options_;
  ResultFiles* files_;
  TablePrinter tables_;
  std::size_t results_ = 0;
  std::size_t incomplete_ = 0;
  bool failed_ = false;
  Verdict gravest_ = Verdict::kNone;
};

struct Job {
  const MeasureOptions& options;
  const FrameSource& frames;
  std::vector<fs::path> overlays;
  MeasurementReport* report = nullptr;

  // The images that `load` gives, from number `first` on, as one part.
  template <typename Load>
  std::vector<InputImage> assemble(std::size_t views, std::size_t first, const Load& load) const {
    ViewAssembler assembler;
    for (std::size_t index = first;; ++index) {
      InputImage image = load(index);
      image.temperature_c = options.temperature_c;
      if (!options.stages.empty()) image.stage = options.stages[index];
      if (auto part = assembler.add(std::move(image), views); !part.empty()) return part;
    }
  }

  // Without `part`, its images are read from their files.
  Measured measure(const Inspector& inspector, std::size_t first,
                   std::vector<InputImage> part = {}) const {
    try {
      if (part.empty())
        part = assemble(inspector.images_per_result(), first,
                        [&](std::size_t index) { return frames.input(index); });
      Measured measured{inspector.measure(part)};
      for (std::size_t view = 0; view < part.size(); ++view) {
        const ImageView& image = part[view].image;
        if (!overlays.empty())
          measured.overlay_error +=
              write_overlay(overlays[first + view], image, measured.result, view);
        if (report != nullptr && report->shows(measured.result))
          measured.pictures += html::overlay_figure(image, measured.result, view);
      }
      return measured;
    } catch (const DataError& error) {
      return {{.image = frames.ref(first).name, .error = error.what()}};
    }
  }
};

void measure_files(const Job& job, const Inspector& inspector, ThreadPool& pool, Outcome& outcome) {
  const std::size_t group = inspector.images_per_result();

  run_batch(
      job.frames.size() / group, pool, 4,
      [&](std::size_t index) { return job.measure(inspector, index * group); },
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
    std::vector<InputImage> part;
    try {
      part = job.assemble(
          group, first, [&](std::size_t index) { return camera.next(job.frames.ref(index).name); });
    } catch (const DataError& error) {
      const std::string message = fmt::format("{}; only {} of {} frames were measured",
                                              error.what(), first, job.frames.size());
      outcome.fail(message);
      if (job.report != nullptr) job.report->cut_short(message);
      break;
    }
    outcome.add(job.measure(camera.inspector(), first, std::move(part)));
  }
  print_diagnostics(camera.report().mishaps);
  if (job.report != nullptr) job.report->add_to_run(camera.report().mishaps);
}

int measure(const MeasureOptions& options) {
  const Inputs inputs = load_inputs(options.inputs);
  const FrameSource frames(options.source);
  ThreadPool pool(options.inputs.threads);
  const Inspector inspector(inputs.plan, inputs.context, pool);
  Job job{options, frames};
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
  auto& options = command.runs<MeasureOptions>(measure);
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
  return command;
}

}  // namespace sigmaray
