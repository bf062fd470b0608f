#pragma once

#include <string>
#include <vector>

namespace sigmaray {

// Where a section of a calibration came from.
struct Provenance {
  std::string date;  // UTC, ISO 8601
  std::string software;
  std::vector<std::string> inputs;  // the images' names, and certified values in words
};

}  // namespace sigmaray
