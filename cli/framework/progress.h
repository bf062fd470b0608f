// A progress bar on standard error, drawn only on a terminal and for more than one step.
#pragma once

#include <cstddef>

namespace sigmaray {

class Progress {
 public:
  explicit Progress(std::size_t total);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(std::size_t done) const;

 private:
  std::size_t total_;
  bool enabled_;
};

}  // namespace sigmaray
