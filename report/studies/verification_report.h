// A verification as JSON, as text for a terminal, as a picture and as a printed report;
// docs/setup/verify.md describes them.
#pragma once

#include <string>

#include "core/formats/json.h"
#include "inspection/studies/verification.h"
#include "report/html/page.h"
#include "report/raster/raster.h"

namespace sigmaray {

constexpr int kVerificationFormat = 1;

Json to_json(const Verification& verification);

// Ends in a line end.
std::string format_table(const Verification& verification);

// "too small: ...", with what follows from it.
std::string verdict_sentence(Agreement verdict);

// The points' predicted against their observed scatter, beside each characteristic's ratio.
Raster draw_verification(const Verification& verification);

// `picture` is that of the verification's first result.
std::string format_html(const Verification& verification, const Html& picture,
                        const ReportOrigin& origin);

}  // namespace sigmaray
