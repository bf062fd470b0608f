// A forecast as a printed report.
#pragma once

#include <string>

#include "inspection/forecast.h"
#include "report/html_page.h"

namespace sigmaray {

// `calibration` is its file, or empty.
std::string format_html(const Forecast& forecast, const std::string& calibration,
                        const ReportOrigin& origin);

}  // namespace sigmaray
