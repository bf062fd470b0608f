#include "service/log/replay.h"

#include "cli/commands/commands.h"
#include "cli/output/table_printer.h"
#include "core/error.h"
#include "report/measurement/result_json.h"

namespace sigmaray {
namespace {

struct ReplayOptions {
  std::filesystem::path log;
  int threads = 0;
  bool json = false;
};

std::string json_line(const Replayed& replayed) {
  Json replay = Json::object({{"entry", replayed.entry}, {"same", replayed.is_same()}});
  if (!replayed.time.empty()) replay.set("time", replayed.time);
  if (replayed.other_draws) replay.set("other_draws", true);
  if (!replayed.difference.empty()) replay.set("difference", replayed.difference);
  return to_json(replayed.result).set("replay", replay).dump() + "\n";
}

int replay(const ReplayOptions& options) {
  ThreadPool pool(options.threads);
  TablePrinter tables;
  const ReplaySummary summary = replay_log(options.log, pool, [&](const Replayed& replayed) {
    if (options.json) return print_output(json_line(replayed));
    tables.print(replayed.result);
    if (!replayed.result.error.empty()) return;
    const char* same = replayed.other_draws
                           ? "agrees with an earlier version's result, within sampling noise."
                           : "equals the logged result.";
    print_output(
        fmt::format("Entry {} {}\n", replayed.entry,
                    replayed.is_same() ? same : "DIFFERS from the log: " + replayed.difference));
  });
  if (summary.torn) print_message("the last entry was cut short, and is passed over");
  if (summary.same + summary.different + summary.failed == 0) {
    throw DataError("{}: no entry has images; `sigmaray serve --log-images` keeps them",
                    options.log.string());
  }
  print_message(fmt::format("{} equal, {} different, {} not evaluated, {} without images",
                            summary.same, summary.different, summary.failed,
                            summary.without_images));
  return summary.different + summary.failed == 0 ? kExitDone : kExitIncomplete;
}

}  // namespace

Command replay_command() {
  Command command("replay", "Evaluate a log of results again, and compare");
  command.footer = "Example: sigmaray replay log";
  auto& options = command.runs<ReplayOptions>(replay);
  command.positional("LOG", options.log, "The folder of `sigmaray serve --log`").required();
  add_threads_option(command, options.threads);
  command.flag("--json", options.json, "Print one line of JSON an entry");
  return command;
}

}  // namespace sigmaray
