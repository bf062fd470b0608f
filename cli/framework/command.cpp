// The only file that sees CLI11.
#include "cli/framework/command.h"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "cli/framework/console.h"
#include "core/error.h"
#include "core/version.h"

namespace sigmaray {
namespace {

class HelpFormatter : public CLI::Formatter {
 public:
  HelpFormatter() { column_width(28); }

  std::string make_option_opts(const CLI::Option* option) const override {
    if (option->get_positional()) return option->get_allow_extra_args() ? "..." : "";
    if (option->get_expected_min() == 0) return "";
    return " " + option->get_type_name() + (option->get_required() ? " (required)" : "");
  }
};

void declare(CLI::App& app, const Option& option) {
  const bool named = option.name.starts_with('-');
  if (named && option.placeholder.empty()) {
    app.add_flag_callback(
           option.name, [&option] { option.store({}); }, option.help)
        ->disable_flag_override();
    return;
  }
  const auto count = static_cast<std::size_t>(1 + std::ranges::count(option.placeholder, ' '));
  const auto store = [&option, count](const CLI::results_t& words) {
    try {
      if (words.size() % count != 0) throw SettingsError("needs {}", option.placeholder);
      if (words.size() > count && !option.repeats) throw SettingsError("is given more than once");
      for (std::size_t i = 0; i < words.size(); i += count) {
        option.store(Words(words).subspan(i, count));
      }
    } catch (const SettingsError& error) {
      throw SettingsError("{}: {}", option.name, error.what());
    }
    return true;
  };
  CLI::Option* declared = app.add_option(option.name, CLI::callback_t(store), option.help);
  declared->type_name(option.placeholder)->type_size(static_cast<int>(count));
  declared->required(option.is_required)->take_all();
  if (option.repeats && !named) declared->expected(1, -1)->allow_extra_args();
}

void declare(CLI::App& app, const Command& command) {
  app.footer(command.footer);
  app.require_subcommand(0, 1);
  for (const Option& option : command.options) declare(app, option);
  for (const Command& sub : command.subcommands) {
    declare(*app.add_subcommand(sub.name, sub.summary)->group("Commands"), sub);
  }
}

// The innermost command that the arguments named.
struct Choice {
  const Command* command;
  std::string call;  // "sigmaray kb list"
};

Choice chosen(const CLI::App& app, const Command& command) {
  for (const Command& sub : command.subcommands) {
    if (!app.got_subcommand(sub.name)) continue;
    const Choice inner = chosen(*app.get_subcommand(sub.name), sub);
    return {inner.command, command.name + " " + inner.call};
  }
  return {&command, command.name};
}

int parse_and_run(const Command& program, int argc, const char* const* argv) {
  CLI::App app(program.summary, program.name);
  app.formatter(std::make_shared<HelpFormatter>());
  app.set_help_flag("-h,--help", "Print this help");
  app.set_version_flag("--version", program.name + " " + software_version(), "Print the version");
  declare(app, program);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    // An unknown word is the likelier cause of whatever else went wrong.
    const std::vector<std::string> unknown = app.remaining(true);
    const std::string cause =
        unknown.empty() ? error.what() : fmt::format("not understood: {}", fmt::join(unknown, " "));
    throw SettingsError("{}\nSee '{} --help'.", cause, chosen(app, program).call);
  }
  const Command& command = *chosen(app, program).command;
  if (command.action) return command.action();
  print_output(app.help());
  return kExitDone;
}

}  // namespace

int run_command_line(const Command& program, int argc, const char* const* argv) {
  try {
    return parse_and_run(program, argc, argv);
  } catch (const SettingsError& error) {
    print_message(error.what());
    return kExitWrongCall;
  } catch (const std::bad_alloc&) {
    print_message("out of memory");
  } catch (const std::exception& error) {
    print_message(error.what());
  }
  return kExitIncomplete;
}

}  // namespace sigmaray
