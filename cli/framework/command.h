// Describes a command and its options, without the parser's heavy header.
//
//   Command command("train", "Fit a model");
//   auto& options = command.runs<TrainOptions>(train);
//   command.option("--kb", "FILE", options.kb, "The knowledge base").required();
//   command.flag("--json", options.json, "Print JSON");
#pragma once

#include <cstdint>
#include <deque>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/vec2.h"

namespace sigmaray {

constexpr int kExitDone = 0;
constexpr int kExitIncomplete = 1;     // something could not be read, measured or stored
constexpr int kExitWrongCall = 2;      // the call or a settings file is wrong
constexpr int kExitNotConforming = 3;  // only on request

using Words = std::span<const std::string>;

// The types an option may have, besides optionals and vectors of them. Each throws SettingsError.
void parse_value(Words words, std::string& target);
void parse_value(Words words, std::filesystem::path& target);
void parse_value(Words words, int& target);
void parse_value(Words words, std::int64_t& target);
void parse_value(Words words, std::uint64_t& target);
void parse_value(Words words, double& target);
void parse_value(Words words, Vec2& target);  // from two words

template <typename T>
void parse_value(Words words, std::optional<T>& target) {
  parse_value(words, target.emplace());
}

template <typename T>
void parse_value(Words words, std::vector<T>& target) {
  parse_value(words, target.emplace_back());
}

template <typename T>
inline constexpr bool kIsVector = false;

template <typename T>
inline constexpr bool kIsVector<std::vector<T>> = true;

struct Option {
  std::string name;         // "--kb", or "PLAN" for a positional
  std::string placeholder;  // a word for each value it takes: "FILE", "X Y", none for a flag
  std::string help;
  std::function<void(Words)> store;  // called each time the option is given
  bool repeats = false;
  bool is_required = false;

  Option& required() {
    is_required = true;
    return *this;
  }
};

class Command {
 public:
  Command(std::string command_name, std::string command_summary)
      : name(std::move(command_name)), summary(std::move(command_summary)) {}

  // Makes `run(options)` the action. Returns the options, which live as long as the command.
  template <typename Options, typename Run>
  Options& runs(Run run) {
    const auto values = std::make_shared<Options>();
    action = [values, run] { return run(*values); };
    return *values;
  }

  // `target` keeps its value unless the option is given. A vector's option may be repeated.
  template <typename T>
  Option& option(std::string option_name, std::string placeholder, T& target, std::string help) {
    const auto store = [&target](Words words) { parse_value(words, target); };
    return options.emplace_back(Option{std::move(option_name), std::move(placeholder),
                                       std::move(help), store, kIsVector<T>});
  }

  // A vector takes all the remaining words.
  template <typename T>
  Option& positional(std::string positional_name, T& target, std::string help) {
    return option(std::move(positional_name), "", target, std::move(help));
  }

  void flag(std::string flag_name, bool& target, std::string help) {
    options.push_back(
        {std::move(flag_name), "", std::move(help), [&target](Words) { target = true; }});
  }

  std::string name;
  std::string summary;
  std::string footer;  // of the help: an example, say
  std::deque<Option> options;
  std::vector<Command> subcommands;
  std::function<int()> action;  // returns the exit status; without one, the help is printed
};

void add_threads_option(Command& command, int& threads);

// Runs the command that the arguments name. Reports any failure and returns the exit status.
int run_command_line(const Command& program, int argc, const char* const* argv);

}  // namespace sigmaray
