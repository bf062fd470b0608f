// Numbers as people read them: plain decimals with a point, whatever the locale.
#pragma once

#include <string>
#include <string_view>

#include "core/units.h"
#include "geometry/characteristic.h"
#include "uncertainty/estimate.h"

namespace sigmaray {

// The decimals that leave `digits` significant ones after rounding; negative for tens and above.
int decimals_for(double number, int digits = 2);

// Never "-0.00" and never an exponent; "n/a" for what is not finite.
std::string format_decimals(double number, int decimals);
std::string format_significant(double number, int digits = 2);

// "(1.00 ± 0.10) mm": U to two significant digits and the value to match (JCGM 100, 7.2.6).
std::string format_value(double value, double expanded, std::string_view symbol);

// The same, or "(0.0123 +0.0011/-0.0034) mm" where the interval is not symmetric.
std::string format_estimate(const Estimate& estimate, std::string_view symbol);

// "deg" for an angle, else the unit as plans name it.
std::string_view unit_name(CharacteristicKind kind, Unit unit);

// "°" for an angle, else the unit's symbol.
std::string_view symbol_of(CharacteristicKind kind, Unit unit);

// "0.12 mm", but "0.12°".
std::string with_symbol(std::string_view number, std::string_view symbol);

}  // namespace sigmaray
