// Wording that the table and the overlay share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inspection/result.h"

namespace sigmaray {

// "95 %"; none where no characteristic was measured.
std::optional<std::string> coverage_phrase(const Result& result);

// "1 outlier left out"; empty where there is none.
std::string outlier_phrase(const CharacteristicResult& characteristic);

std::string joined(const std::vector<std::string>& parts, std::string_view separator);

}  // namespace sigmaray
