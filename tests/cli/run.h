// Runs the built program as a user would.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "tests/support/files.h"

namespace sigmaray::test {

struct Outcome {
  int status = -1;  // 128 and above: ended by a signal
  std::string out;
  std::string err;

  // Throws unless every line of standard output is JSON.
  std::vector<nlohmann::json> lines() const;
};

// Each argument arrives as it is, with no shell between.
class Running {
 public:
  explicit Running(std::vector<std::string> arguments);
  ~Running();
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;

  std::string output_so_far() const;
  // Sends the signal, if any, and waits for the end.
  Outcome finish(int signal = 0);

 private:
  TempDir dir_;
  int child_ = 0;
};

inline Outcome run_sigmaray(std::vector<std::string> arguments) {
  return Running(std::move(arguments)).finish();
}

}  // namespace sigmaray::test
