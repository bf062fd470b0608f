#include "uncertainty/risk.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "cli/commands/commands.h"
#include "cli/framework/console.h"
#include "core/error.h"
#include "core/formats/json.h"
#include "core/text.h"
#include "report/text/rounding.h"
#include "report/text/text_table.h"

namespace sigmaray {
namespace {

constexpr double kCoverageFactor = 2;

struct RiskOptions {
  SortingTask task;
  std::optional<double> u;
  std::optional<Limits> acceptance;
  std::optional<double> target;
  bool json = false;
};

struct Answer {
  Json json = Json::object({{"format", 1}});
  TextTable table;
};

double limit_from(Words words) {
  std::string word = ascii_lower(words[0]);
  const bool negative = word.starts_with('-');
  if (negative || word.starts_with('+')) word.erase(0, 1);
  double limit = std::numeric_limits<double>::infinity();
  if (word == "inf" || word == "infinity") return negative ? -limit : limit;
  parse_value(words, limit);
  return limit;
}

template <typename Target>
Option& add_limits(Command& command, const char* name, Target& target, const char* help) {
  const auto store = [&target](Words words) {
    target = Limits{limit_from(words), limit_from(words.subspan(1))};
  };
  return command.options.emplace_back(Option{name, "LO HI", help, store});
}

void add_share(Answer& answer, const char* key, const char* label, double share,
               const char* meaning) {
  answer.json.set(key, share);
  answer.table.add_row({label, fmt::format("{:.4g} % of all parts {}", 100 * share, meaning)});
}

void add_risks(Answer& answer, const SortingTask& task) {
  const Risks risks = risks_of(task);
  add_share(answer, "consumer_risk", "Consumer's risk", risks.consumer,
            "are nonconforming and accepted");
  add_share(answer, "producer_risk", "Producer's risk", risks.producer,
            "are conforming and rejected");
  add_share(answer, "nonconforming", "Nonconforming", risks.nonconforming,
            "lie outside the limits");
  add_share(answer, "yield", "Yield", risks.yield, "are accepted");
}

void add_guard_band(Answer& answer, SortingTask task, double target) {
  const std::optional<double> band = guard_band_for(task, target);
  answer.json.set("outcome", band ? "found" : "none");
  if (!band) {
    answer.table.add_row({"Guard band", "none will do: no part would be accepted"});
    return;
  }
  task.acceptance = narrowed(task.tolerance, *band);
  const auto [lower, upper] = task.acceptance;
  answer.json.set("guard_band", *band).set("acceptance", Json::array({lower, upper}));
  if (*band == 0) {
    answer.table.add_row({"Guard band", "not needed: accepting at the limits meets the target"});
  } else {
    const int decimals = std::max(0, decimals_for(std::min(*band, upper - lower), 4));
    answer.table.add_row({"Guard band", format_significant(*band, 4)});
    answer.table.add_row(
        {"Acceptance", fmt::format("{0:.{2}f} to {1:.{2}f}", lower, upper, decimals)});
  }
  add_risks(answer, task);
}

void add_largest_u(Answer& answer, SortingTask task, double target) {
  const std::optional<double> u = largest_u_for(task, target);
  if (!u) {
    answer.json.set("outcome", "none");
    answer.table.add_row(
        {"Largest u", "none will do: even u = 0 exceeds the target; narrow the acceptance limits"});
  } else if (std::isinf(*u)) {
    answer.json.set("outcome", "any");
    answer.table.add_row(
        {"Largest u", "any will do: the consumer's risk never exceeds the target"});
  } else {
    const double expanded = kCoverageFactor * *u;
    answer.json.set("outcome", "found").set("max_u", *u).set("max_U", expanded);
    answer.json.set("k", kCoverageFactor);
    answer.table.add_row({"Largest u", fmt::format("{:.4g}", *u)});
    answer.table.add_row(
        {"Largest U", fmt::format("{:.4g} (k = {:g})", expanded, kCoverageFactor)});
    task.u = *u;
    add_risks(answer, task);
  }
}

int risk(const RiskOptions& options) {
  if (!options.u && !options.target) throw SettingsError("give --u, --target-risk or both");
  if (options.u && options.target && options.acceptance) {
    throw SettingsError("--u with --target-risk finds the acceptance limits: omit --acceptance");
  }
  SortingTask task = options.task;
  task.u = options.u.value_or(0);
  task.acceptance = options.acceptance.value_or(task.tolerance);
  Answer answer;
  answer.json.set("target_risk", options.target);
  if (!options.target) {
    add_risks(answer, task);
  } else if (options.u) {
    add_guard_band(answer, task, *options.target);
  } else {
    add_largest_u(answer, task, *options.target);
  }
  print_output(options.json ? answer.json.dump() + "\n" : answer.table.str());
  return kExitDone;
}

}  // namespace

Command risk_command() {
  Command command("risk", "Give the risks of accepting bad parts and of rejecting good ones");
  command.footer =
      "Example: sigmaray risk --process-mean 1500 --process-sd 0.12 --u 0.04 --limits 1499.8 "
      "1500.2";
  auto& options = command.runs<RiskOptions>(risk);
  SortingTask& task = options.task;
  command.option("--process-mean", "M", task.process_mean, "The mean of the parts' true values")
      .required();
  command.option("--process-sd", "S", task.process_sd, "Their standard deviation").required();
  command.option("--u", "U", options.u, "The measurement's standard uncertainty (not expanded)");
  add_limits(command, "--limits", task.tolerance, "The tolerance; -inf or inf for an open side")
      .required();
  add_limits(command, "--acceptance", options.acceptance, "What is accepted; default: the limits");
  command.option("--target-risk", "R", options.target,
                 "A consumer's risk to meet: find the guard band or, without --u, the largest u");
  command.flag("--json", options.json, "Print one JSON object in place of the text");
  return command;
}

}  // namespace sigmaray
