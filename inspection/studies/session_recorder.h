// Records a session from frames that arrive one by one.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "inspection/studies/session_builder.h"

namespace sigmaray {

// Where the noise is not known, the first frames are held back until they have shown it.
class SessionRecorder {
 public:
  SessionRecorder(Plan plan, MeasurementContext context, ThreadPool& pool);

  // Throws DataError for a frame of another size.
  void add(const ImageView& image, const std::string& name);
  int frames() const { return frames_; }

  // Throws DataError unless two different frames were measured. `camera` is stored with it.
  Session finish(const std::map<std::string, std::string>& camera = {});

 private:
  void start();

  Plan plan_;
  MeasurementContext context_;
  ThreadPool* pool_;
  int frames_ = 0;
  std::vector<std::pair<Image, std::string>> held_;
  std::optional<Inspector> inspector_;
  std::optional<SessionBuilder> recorder_;
};

}  // namespace sigmaray
