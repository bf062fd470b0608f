#include "core/diagnostics.h"

#include <algorithm>

#include "core/formats/json.h"

namespace sigmaray {

std::optional<DiagnosticCode> DiagnosticCode::named(std::string_view name) {
  for (DiagnosticCode code; code.index_ < kDiagnosticCodes.size(); ++code.index_) {
    if (code->name == name) return code;
  }
  return std::nullopt;
}

std::string_view name_of(Severity severity) {
  return std::array{"note", "warning", "doubt"}.at(static_cast<std::size_t>(severity));
}

Diagnostic::Diagnostic(DiagnosticCode its_code, std::string words, std::string_view name)
    : code(its_code),
      severity(code->severity),
      subject(name.empty() ? code->subject : name),
      text(std::move(words)) {}

std::string Diagnostic::heading() const {
  return std::array{"Note", "Warning", "Doubt"}.at(static_cast<std::size_t>(severity));
}

std::string Diagnostic::line() const { return fmt::format("{} [{}]", text, code->name); }

void Diagnostics::merge(const Diagnostics& others) {
  for (const Diagnostic& other : others) {
    if (std::ranges::find(*this, other) == end()) push_back(other);
  }
}

void Diagnostics::accept(std::span<const DiagnosticCode> codes) {
  for (Diagnostic& each : *this) {
    if (each.severity == Severity::kNote || std::ranges::count(codes, each.code) == 0) continue;
    each.severity = Severity::kNote;
    each.text += " (accepted by the plan)";
  }
}

std::vector<std::string> Diagnostics::warnings(Severity least) const {
  std::vector<std::string> texts;
  for (const Diagnostic& each : *this) {
    if (each.severity >= least) texts.push_back(each.text);
  }
  return texts;
}

Json with_diagnostics(Json object, const Diagnostics& diagnostics) {
  Json list = Json::array();
  for (const Diagnostic& each : diagnostics) {
    list.push(Json::object({{"code", each.code->name},
                            {"severity", name_of(each.severity)},
                            {"subject", each.subject},
                            {"text", each.text}}));
  }
  object.set("warnings", diagnostics.warnings()).set("diagnostics", std::move(list));
  return object;
}

}  // namespace sigmaray
