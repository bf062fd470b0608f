// Results for spreadsheets and quality systems. The plan must outlive its writer.
#pragma once

#include <memory>

#include "core/csv_writer.h"
#include "report/result_writer.h"

namespace sigmaray {

// A row for each result and characteristic.
std::unique_ptr<ResultWriter> make_csv_writer(const Plan& plan, CsvStyle style);

}  // namespace sigmaray
