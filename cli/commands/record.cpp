#include <algorithm>
#include <cctype>
#include <utility>

#include "cli/commands/commands.h"
#include "cli/framework/batch.h"
#include "cli/framework/console.h"
#include "cli/options/measurement_options.h"
#include "cli/output/output_files.h"
#include "core/error.h"
#include "inspection/studies/session_recorder.h"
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

Recording record_frames(const Inputs& inputs, FrameSource& frames, int threads) {
  ThreadPool pool(threads);
  SessionRecorder recorder(inputs.plan, inputs.context, pool);
  frames.capture();
  run_batch(
      frames.size(), pool, 1, [&](std::size_t index) { return frames.input(index); },
      [&](const InputImage& frame) { recorder.add(frame); });
  return recorder.finish(frames.camera().mishaps);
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
  return recording.summary(id).set("kb", options.kb.string()).set("next", next).dump() + "\n";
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
  print_diagnostics(recording.diagnostics);
  if (!store) store.emplace(options.kb, Store::Access::kCreate);
  print_output(summary(options, recording, store->add_session(recording.session)));
  return std::cmp_equal(recording.complete, frames.size()) && !frames.cut_short() ? kExitDone
                                                                                  : kExitIncomplete;
}

}  // namespace

Command record_command() {
  Command command("record", "Store a repeat measurement of one still part, to train a model from");
  command.footer = "Example: sigmaray record plan.toml frames --kb shop.db";
  auto& options = command.runs<RecordOptions>(record);
  add_plan_and_images(command, options.inputs, options.source);
  command.option("--kb", "FILE", options.kb, "The knowledge base; made if missing").required();
  add_input_options(command, options.inputs);
  command.flag("--json", options.json, "Print the summary as a line of JSON");
  return command;
}

}  // namespace sigmaray
