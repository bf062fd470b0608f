// A forecast as a table, as JSON and as a printed report; docs/reference/planning.md describes the
// fields.
#pragma once

#include <string>

#include "core/formats/json.h"
#include "inspection/forecast/forecast.h"
#include "report/html/page.h"

namespace sigmaray {

// "32 points on left and right, and temperatures within ±0.5 K"; empty where nothing changes.
std::string remedy_phrase(const Remedy& remedy);

// A U or u of that characteristic, with its unit.
std::string forecast_amount(double number, const CharacteristicResult& result, Unit unit,
                            int digits = 2);

std::string format_forecast(const Forecast& forecast);

Json to_json(const Forecast& forecast);

// `calibration` is its file, or empty.
std::string format_html(const Forecast& forecast, const std::string& calibration,
                        const ReportOrigin& origin);

}  // namespace sigmaray
