// Wording that the table and the overlay share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inspection/result.h"
#include "uncertainty/sampling/quantiles.h"

namespace sigmaray {

// "95 %"; none where no characteristic was measured.
std::optional<std::string> coverage_phrase(const Result& result);

// That of the result's decisions; none without a tolerance.
std::optional<DecisionRule> rule_of(const Result& result);

// "inscribed"; empty for least squares.
std::string method_phrase(const CharacteristicPlan& plan);

// "1 outlier left out"; empty where there is none.
std::string outlier_phrase(const CharacteristicResult& characteristic);

// "conforming (99.9 % in tolerance, 2U/T 0.12)"; empty where there is no tolerance.
std::string decision_phrase(const CharacteristicResult& characteristic);

// "scale 80 %, thermal 20 %": shares of the variance, from half a per cent on.
std::string shares_phrase(const Estimate& estimate);

// The result's and the characteristic's own.
std::vector<std::string> all_left_out(const CharacteristicResult& characteristic,
                                      const Result& result);

// Those of all the characteristics, each once.
std::vector<std::string> all_left_out(const Result& result);

// "0.80 to 1.25"
std::string ratio_range(Interval limits);

std::string joined(const std::vector<std::string>& parts, std::string_view separator);

// "2 of 3, optics declared"
std::string level_phrase(EdgeLevel level);

// Which level of U a result has, and what would narrow it most. Empty where it has none.
std::string level_phrase(const Result& result);

}  // namespace sigmaray
