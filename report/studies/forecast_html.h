// A forecast as a printed report.
#pragma once

#include <string>

#include "inspection/forecast/forecast.h"
#include "report/html/page.h"

namespace sigmaray {

// `calibration` is its file, or empty.
std::string format_html(const Forecast& forecast, const std::string& calibration,
                        const ReportOrigin& origin);

}  // namespace sigmaray
