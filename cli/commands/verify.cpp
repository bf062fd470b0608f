#include "cli/commands/commands.h"
#include "cli/framework/batch.h"
#include "cli/framework/console.h"
#include "cli/options/measurement_options.h"
#include "cli/options/reference_options.h"
#include "cli/output/output_files.h"
#include "cli/output/overlay_files.h"
#include "cli/output/result_files.h"
#include "core/error.h"
#include "core/files.h"
#include "core/fingerprint.h"
#include "inspection/studies/session_builder.h"
#include "knowledgebase/scatter/scatter.h"
#include "report/measurement/overlay.h"
#include "report/measurement/result_html.h"
#include "report/studies/verification_report.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

struct VerifyOptions {
  InputOptions inputs;
  ReferenceOptions references;
  FrameOptions source;
  std::optional<fs::path> plot;
  std::optional<fs::path> overlay;
  std::optional<fs::path> html;
  bool json = false;
};

struct Seen {
  std::uint64_t fingerprint = 0;
  std::vector<ImagePoints> views;
  Result result;
};

Seen see(const Inspector& inspector, const FrameSource& frames, std::size_t index) {
  try {
    const InputImage input = frames.input(index);
    Seen seen{fingerprint(input.image), inspector.extract({&input, 1})};
    seen.result = inspector.evaluate(seen.views);
    return seen;
  } catch (const DataError& error) {
    return {.result = {.error = error.what()}};
  }
}

Verification verify_frames(const Inspector& inspector, const FrameSource& frames,
                           const References& references, ThreadPool& pool) {
  SessionBuilder builder;
  Verifier verifier(references);
  Diagnostics errors;
  const auto work = [&](std::size_t index) { return see(inspector, frames, index); };
  run_batch(frames.size(), pool, 4, work, [&](Seen seen) {
    std::string& error = seen.result.error;
    try {
      if (error.empty()) builder.add(seen.views[0], seen.fingerprint);
    } catch (const DataError& refusal) {
      error = refusal.what();
    }
    if (!error.empty()) {
      errors.add("frame-left-out", "left out: {}", error);
      print_message(errors.back().text);
    }
    verifier.add(seen.result, seen.fingerprint);
  });
  Verification verification = verifier.verification();
  verification.diagnostics.merge(errors);
  verification.diagnostics.merge(scatter_of(builder.session(), 0).diagnostics);
  verification.diagnostics.merge(frames.camera().mishaps);

  return verification;
}

CameraNoise own_noise(const FrameSource& frames) {
  try {
    CameraNoise noise = gather_noise(frames, OddFrames::kSkip).noise();
    noise.description += "; these are the series' own first frames";
    // `measure` would know a camera's first frames too, but of files it knows each alone.
    return frames.from_camera() ? noise : noise.without_frames();
  } catch (const DataError& error) {
    if (frames.from_camera()) throw DataError("the noise was not measured: {}", error.what());
    throw DataError("too few usable, different frames to take the noise from: {}", error.what());
  }
}

// Also turns a folder given for the overlay into its file.
void check_pictures(VerifyOptions& options, const FrameSource& frames,
                    const std::vector<fs::path>& inputs) {
  if (options.plot) check_picture("--plot", *options.plot, inputs);
  if (!options.overlay) return;
  fs::path& overlay = *options.overlay;
  if (!has_png_extension(overlay)) overlay = overlay_files(overlay, frames).front();
  check_outputs("--overlay", {overlay}, inputs);
  if (options.plot && fs::weakly_canonical(fs::absolute(*options.plot)) ==
                          fs::weakly_canonical(fs::absolute(overlay))) {
    throw SettingsError("--plot and --overlay both name {}", overlay.string());
  }
}

Frame frame_of(const FrameSource& frames, const Result& result) {
  std::size_t index = 0;
  while (index + 1 < frames.size() && frames.ref(index).name != result.image) ++index;
  return frames.load(index);
}

void write_outputs(const VerifyOptions& options, const FrameSource& frames, const Plan& plan,
                   const Verification& verification) {
  if (options.plot) write_picture(*options.plot, draw_verification(verification));
  if (!options.overlay && !options.html) return;
  const Result& first = verification.first;
  const Frame frame = frame_of(frames, first);
  if (options.overlay) write_picture(*options.overlay, draw_overlay(frame.image.view(), first));
  if (!options.html) return;
  write_file_atomically(
      *options.html, format_html(verification, html::overlay_figure(frame.image.view(), first, 0),
                                 {options.inputs.plan.string(), plan.text,
                                  options.inputs.kb.value_or("").string()}));
}

void check_enough(const FrameSource& frames) {
  if (std::cmp_greater_equal(frames.size(), kMinVerifiedFrames)) return;
  throw DataError("too few frames: verifying needs {} or more of one still part, not {}",
                  kMinVerifiedFrames, frames.size());
}

int verify(VerifyOptions options) {
  Inputs inputs = load_inputs(options.inputs);
  const References references = references_for(options.references, inputs.plan);
  FrameSource frames(options.source);
  for (const fs::path& file : frames.files()) inputs.files.push_back(file);
  check_pictures(options, frames, inputs.files);
  if (options.html) check_html_file(*options.html, inputs.files, {options.plot, options.overlay});
  check_enough(frames);
  frames.capture();
  check_enough(frames);
  // A calibration's curve is part of the prediction that `measure` makes, so it is checked too.
  if (!inputs.context.measured_noise()) inputs.context.noise = own_noise(frames);
  // Said once, and not counted frame by frame.
  Diagnostics once = inputs.context.diagnostics(inputs.plan.type);
  inputs.context.kb.clear();
  ThreadPool pool(options.inputs.threads);
  const Inspector inspector(inputs.plan, inputs.context, pool);
  Verification verification = verify_frames(inspector, frames, references, pool);
  verification.diagnostics.insert(verification.diagnostics.begin(), once.begin(), once.end());

  print_output(options.json ? to_json(verification).dump() + "\n" : format_table(verification));
  write_outputs(options, frames, inputs.plan, verification);
  return verification.complete && !frames.cut_short() ? kExitDone : kExitIncomplete;
}

}  // namespace

Command verify_command() {
  Command command("verify", "Compare the predicted scatter with what repeated frames show");
  command.footer = "Example: sigmaray verify plan.toml frames --plot scatter.png";
  auto& options = command.runs<VerifyOptions>(verify);
  add_plan_and_images(command, options.inputs, options.source);
  add_input_options(command, options.inputs);
  add_model_option(command, options.inputs);
  add_reference_options(command, options.references);
  command.option("--plot", "FILE", options.plot, "Draw the comparison: a .png file");
  command.option("--overlay", "FILE", options.overlay,
                 "Draw the results on the first frame: a .png file or a folder");
  add_html_option(command, options.html);
  command.flag("--json", options.json, "Print the comparison as a line of JSON");
  return command;
}

}  // namespace sigmaray
