// What the sessions show about each ray, for a spreadsheet.
#pragma once

#include <string>

#include "core/formats/csv_writer.h"
#include "knowledgebase/storage/store.h"

namespace sigmaray {

// A row for each ray of the selected sessions. A ray that training would leave out has no scatter
// and no features.
std::string ray_table(const Store& store, const Selection& selection, CsvStyle style);

}  // namespace sigmaray
