// One file made of a series of results.
#pragma once

#include <string>

#include "inspection/result.h"

namespace sigmaray {

// A series may be long, so a writer keeps what it will write and not the results.
class ResultWriter {
 public:
  ResultWriter() = default;
  ResultWriter(const ResultWriter&) = delete;
  ResultWriter& operator=(const ResultWriter&) = delete;
  virtual ~ResultWriter() = default;

  // In order, also for an image that could not be read.
  virtual void add(const Result& result) = 0;
  // The file's bytes. Called once, after at least one add().
  virtual std::string finish() = 0;
};

}  // namespace sigmaray
