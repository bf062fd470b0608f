#include <algorithm>
#include <cctype>
#include <set>

#include "cli/commands/commands.h"
#include "cli/framework/batch.h"
#include "cli/framework/console.h"
#include "cli/options/measurement_options.h"
#include "cli/output/output_files.h"
#include "core/error.h"
#include "core/formats/json.h"
#include "inspection/studies/diagnostic_tally.h"
#include "inspection/studies/session_builder.h"
#include "knowledgebase/scatter/scatter.h"
#include "knowledgebase/storage/store.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

struct RecordOptions {
  InputOptions inputs;
  FrameOptions source;
  fs::path kb;
  bool json = false;
};

struct Recording {
  Session session;
  std::set<std::uint64_t> seen;  // fingerprints
  std::size_t measured = 0;      // distinct frames with an element found
  std::size_t complete = 0;      // frames with every characteristic
  DiagnosticTally tally;
  Diagnostics diagnostics;

  void count(const Result& result, std::uint64_t fingerprint) {
    if (!seen.insert(fingerprint).second) {
      tally.add(
          {{"duplicate-frame", "a duplicate of an earlier frame, which training leaves out"}});
    } else if (std::ranges::any_of(result.elements, &ElementResult::ok)) {
      ++measured;
    }
    if (result.complete()) ++complete;

    tally.add_frame(result);
  }
};

void note_camera(const CameraReport& camera, Recording& recording) {
  auto& settings = recording.session.settings;
  for (const auto& [name, value] : camera.settings) settings["camera." + name] = value;
  int count = 0;
  for (const auto* lines : {&camera.diagnostics, &camera.mishaps}) {
    for (const Diagnostic& each : *lines)
      settings[fmt::format("camera.warning{}", ++count)] = each.text;
  }
  recording.diagnostics.merge(camera.mishaps);
}

Recording record_frames(Inputs inputs, FrameSource& frames, int threads) {
  frames.capture();
  if (frames.size() < 2) throw DataError("a session needs two or more frames of one still scene");
  if (!inputs.context.noise) inputs.context.noise = noise_from(frames);
  ThreadPool pool(threads);
  const Inspector inspector(std::move(inputs.plan), std::move(inputs.context), pool);
  SessionBuilder recorder(inspector);
  Recording recording;
  run_batch(
      frames.size(), pool, 1, [&](std::size_t index) { return frames.input(index); },
      [&](const InputImage& frame) {
        const Result result = recorder.add(frame);
        recording.count(result, recorder.session().frames.back().fingerprint);
      });
  recording.session = recorder.session();
  recording.diagnostics = scatter_of(recording.session, 0).diagnostics;
  recording.diagnostics.merge(recording.tally.summary(frames.size()));
  print_diagnostics(recording.diagnostics);
  note_camera(frames.camera(), recording);
  if (recording.measured < 2) {
    throw DataError(
        "{} of {} frames could be measured, copies aside, and a session needs two or more",
        recording.measured, frames.size());
  }
  return recording;
}

std::string shell_word(const std::string& text) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '.' || c == '/' || c == '-' || c == '_';
  };
  if (!text.empty() && std::ranges::all_of(text, plain)) return text;
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

std::string summary(const RecordOptions& options, const Recording& recording, std::int64_t id) {
  const Session& session = recording.session;
  const std::string next =
      fmt::format("sigmaray train --kb {} --type {}", shell_word(options.kb.string()),
                  shell_word(session.setup.type));
  if (!options.json) {
    return fmt::format(
        "Stored session {} of type '{}' in {}: {} frames ({} measured in full), {} rays.\nNext: "
        "{}\n",
        id, session.setup.type, options.kb.string(), session.frames.size(), recording.complete,
        session.rays.size(), next);
  }
  return with_diagnostics(Json::object({{"format", 1},
                                        {"session", id},
                                        {"kb", options.kb.string()},
                                        {"type", session.setup.type},
                                        {"frames", session.frames.size()},
                                        {"frames_complete", recording.complete},
                                        {"rays", session.rays.size()},
                                        {"next", next}}),
                          recording.diagnostics)
             .dump() +
         "\n";
}

int record(const RecordOptions& options) {
  const Inputs inputs = load_inputs(options.inputs);
  FrameSource frames(options.source);
  check_outputs("--kb", {options.kb}, inputs.files);
  check_outputs("--kb", {options.kb}, frames.files());
  // A wrong file is refused before the work, but a new one is made only for a good session.
  std::optional<Store> store;
  if (fs::exists(options.kb)) store.emplace(options.kb, Store::Access::kCreate);
  Recording recording;
  try {
    recording = record_frames(inputs, frames, options.inputs.threads);
  } catch (const DataError& error) {
    throw DataError("{}; nothing was stored", error.what());
  }
  if (!store) store.emplace(options.kb, Store::Access::kCreate);
  print_output(summary(options, recording, store->add_session(recording.session)));
  return recording.complete == frames.size() && !frames.cut_short() ? kExitDone : kExitIncomplete;
}

}  // namespace

Command record_command() {
  Command command("record", "Store a repeat measurement of one still part, to train a model from");
  command.footer = "Example: sigmaray record plan.toml frames --kb shop.db";
  auto& options = command.make<RecordOptions>();
  add_plan_and_images(command, options.inputs, options.source);
  command.option("--kb", "FILE", options.kb, "The knowledge base; made if missing").required();
  add_input_options(command, options.inputs);
  command.flag("--json", options.json, "Print the summary as a line of JSON");
  command.action = [&options] { return record(options); };
  return command;
}

}  // namespace sigmaray
