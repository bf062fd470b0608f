// What training found, as JSON and as tables.
#pragma once

#include <string>

#include "core/formats/json.h"
#include "knowledgebase/training/train.h"

namespace sigmaray {

Json to_json(const Training& training);
std::string format_table(const Training& training);

}  // namespace sigmaray
