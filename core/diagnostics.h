// What a result says besides its numbers. Programs go by code and subject; the text is for people.
#pragma once

#include <fmt/core.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/diagnostic_codes.h"

namespace sigmaray {

class Json;

class DiagnosticCode {
 public:
  // A name that is not among kDiagnosticCodes does not compile.
  consteval DiagnosticCode(const char* name) {
    while (kDiagnosticCodes.at(index_).name != name) ++index_;
  }
  static std::optional<DiagnosticCode> named(std::string_view name);

  const CodeInfo* operator->() const { return &kDiagnosticCodes[index_]; }
  bool operator==(const DiagnosticCode&) const = default;

 private:
  DiagnosticCode() = default;

  std::size_t index_ = 0;
};

std::string_view name_of(Severity severity);

struct Diagnostic {
  // With the code's severity. Without a `name`, the subject is the code's word, such as "image".
  Diagnostic(DiagnosticCode its_code, std::string words, std::string_view name = {});

  DiagnosticCode code;
  Severity severity;
  std::string subject;
  std::string text;

  // For people: "Warning", and the text followed by its code.
  std::string heading() const;
  std::string line() const;
  bool operator==(const Diagnostic&) const = default;
};

class Diagnostics : public std::vector<Diagnostic> {
 public:
  using vector::vector;

  template <typename... Args>
  void add(DiagnosticCode code, fmt::format_string<Args...> text, Args&&... args) {
    emplace_back(code, fmt::format(text, std::forward<Args>(args)...));
  }

  // About an element or a characteristic, whose name then starts the text.
  template <typename... Args>
  void add_about(std::string_view name, DiagnosticCode code, fmt::format_string<Args...> text,
                 Args&&... args) {
    emplace_back(code, fmt::format("{}: {}", name, fmt::format(text, std::forward<Args>(args)...)),
                 name);
  }

  // Appends those that are not here yet.
  void merge(const Diagnostics& others);

  // Lowers those with these codes to notes, which say that they were accepted.
  void accept(std::span<const DiagnosticCode> codes);

  // The texts of the warnings and doubts, or of all from that severity on.
  std::vector<std::string> warnings(Severity least = Severity::kWarning) const;
};

// The object with its `warnings` and `diagnostics` set.
Json with_diagnostics(Json object, const Diagnostics& diagnostics);

}  // namespace sigmaray
