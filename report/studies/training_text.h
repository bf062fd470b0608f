// What training found, as JSON and as tables.
#pragma once

#include <string>

#include "core/formats/json.h"
#include "knowledgebase/training/train.h"

namespace sigmaray {

Json to_json(const Training& training);
std::string format_table(const Training& training);

// For the results of a type that has not been trained.
Diagnostic no_model_diagnostic(std::string_view kb, std::string_view type);

}  // namespace sigmaray
