// A verification as JSON and as text for a terminal; docs/setup/verify.md describes both.
#pragma once

#include <string>
#include <string_view>

#include "core/formats/json.h"
#include "inspection/studies/verification.h"

namespace sigmaray {

constexpr int kVerificationFormat = 1;

Json to_json(const Verification& verification);

// Ends in a line end.
std::string format_table(const Verification& verification);

// "too small: ...", with what follows from it.
std::string verdict_sentence(Agreement verdict);

}  // namespace sigmaray
