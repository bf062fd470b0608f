// Results for spreadsheets and quality systems. The plan must outlive its writer.
#pragma once

#include <memory>
#include <string>

#include "core/formats/csv_writer.h"
#include "report/measurement/result_writer.h"

namespace sigmaray {

class PixelMapping;

// A row for each result and characteristic.
std::unique_ptr<ResultWriter> make_csv_writer(const Plan& plan, CsvStyle style);

// QIF 3.0 Results. `mapping` takes the plan's elements from pixels to its unit, and is not kept.
// It is null for given points.
std::unique_ptr<ResultWriter> make_qif_writer(const Plan& plan, const PixelMapping* mapping,
                                              std::string part);

// The Q-DAS transfer format.
std::unique_ptr<ResultWriter> make_dfq_writer(const Plan& plan, std::string part);

}  // namespace sigmaray
