// Runs the built program as a user would.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace sigmaray::test {

struct Outcome {
  int status = -1;  // 128 and above: ended by a signal
  std::string out;
  std::string err;

  // Throws unless every line of standard output is JSON.
  std::vector<nlohmann::json> lines() const;
};

// Each argument arrives as it is, with no shell between.
Outcome run_sigmaray(std::vector<std::string> arguments);

}  // namespace sigmaray::test
