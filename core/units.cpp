#include "core/units.h"

#include <array>

#include "core/error.h"

namespace sigmaray {
namespace {

struct UnitFacts {
  std::string_view name;
  std::string_view symbol;
  double micrometres;
};

constexpr std::array<UnitFacts, 4> kUnits{
    {{"px", "px", 0}, {"mm", "mm", 1000}, {"um", "µm", 1}, {"in", "in", 25400}}};

const UnitFacts& facts(Unit unit) { return kUnits.at(static_cast<std::size_t>(unit)); }

}  // namespace

std::string_view name_of(Unit unit) { return facts(unit).name; }
std::string_view symbol_of(Unit unit) { return facts(unit).symbol; }

std::optional<Unit> unit_named(std::string_view name) {
  if (name == "μm") return Unit::kMicrometre;  // the Greek letter, not the micro sign
  for (std::size_t i = 0; i < kUnits.size(); ++i) {
    if (name == kUnits[i].name || name == kUnits[i].symbol) return static_cast<Unit>(i);
  }
  return std::nullopt;
}

double micrometres_per(Unit unit) {
  if (unit == Unit::kPixel) throw SettingsError("a length in px needs a scale");
  return facts(unit).micrometres;
}

}  // namespace sigmaray
