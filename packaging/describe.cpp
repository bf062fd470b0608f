// Writes the man page and the Bash completion from the commands' own descriptions.
// Usage: sigmaray_describe MAN_PAGE COMPLETION
#include <fmt/core.h>

#include "cli/commands/commands.h"
#include "core/files.h"
#include "core/version.h"

namespace sigmaray {
namespace {

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    escaped += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '\n' ? "\n.br\n\\&" : std::string(1, c);
  }
  return escaped;
}

std::string man_sections(const Command& command, const std::string& call) {
  std::string text;
  if (command.action) {
    std::string usage = call;
    for (const Option& option : command.options) {
      if (!option.name.starts_with('-')) usage += " " + option.name + (option.repeats ? "..." : "");
    }
    text = fmt::format(".SS {}\n{}.\n", roff(usage), roff(command.summary));
    for (const Option& option : command.options) {
      text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}{}\n", roff(option.name),
                          roff(option.placeholder), roff(option.help),
                          option.is_required && option.name.starts_with('-') ? " (required)" : "");
    }
    if (!command.footer.empty()) text += fmt::format(".PP\n{}\n", roff(command.footer));
  }
  for (const Command& sub : command.subcommands) text += man_sections(sub, call + " " + sub.name);
  return text;
}

std::string man_page(const Command& program) {
  return fmt::format(R"(.\" -*- coding: UTF-8 -*-
.TH SIGMARAY 1 "" "Sigmaray {}"
.SH NAME
sigmaray \- measure parts in images, each result with its uncertainty
.SH SYNOPSIS
.B sigmaray
.I COMMAND
.RI [ OPTION ...]
.SH DESCRIPTION
Sigmaray measures circles, lines and the sizes between them in the frames of an optical coordinate
measuring machine, and gives each its expanded uncertainty U.
Every result lists what its U leaves out.
.SH COMMANDS
{}.SH EXIT STATUS
0: done. 1: something could not be read, measured or stored. 2: the call or a settings file is wrong.
3, on request: a tolerance is not surely met.
.SH SEE ALSO
The manual and examples, from
.IR /usr/share/doc/sigmaray/README.md .
)",
                     software_version(), man_sections(program, program.name));
}

std::string completion_cases(const Command& command, const std::string& call) {
  std::string cases;
  std::string subcommands;
  std::string options = "--help";
  for (const Command& sub : command.subcommands) {
    cases += completion_cases(sub, call + sub.name + " ");
    subcommands += sub.name + " ";
  }
  for (const Option& option : command.options) {
    if (option.name.starts_with('-')) options += " " + option.name;
  }
  return cases +
         fmt::format("    '{}'*) commands='{}' options='{}' ;;\n", call, subcommands, options);
}

std::string completion(const Command& program) {
  return fmt::format(
      R"(# Bash completion for sigmaray; where it offers nothing, Bash offers file names.
_sigmaray() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} commands options
  case "${{COMP_WORDS[*]:1:COMP_CWORD-1}} " in
{}  esac
  [[ $word == -* ]] && commands=$options
  mapfile -t COMPREPLY < <(compgen -W "$commands" -- "$word")
}}
complete -o default -F _sigmaray sigmaray
)",
      completion_cases(program, ""));
}

}  // namespace
}  // namespace sigmaray

int main(int argc, char** argv) {
  if (argc != 3) return sigmaray::kExitWrongCall;
  const sigmaray::Command program = sigmaray::program_command();
  sigmaray::write_file_atomically(argv[1], sigmaray::man_page(program));
  sigmaray::write_file_atomically(argv[2], sigmaray::completion(program));
}
