// Collects the frames of a repeat measurement into a session.
#pragma once

#include <string>

#include "inspection/inspector.h"
#include "knowledgebase/session.h"

namespace sigmaray {

class SessionBuilder {
 public:
  explicit SessionBuilder(const Inspector& inspector) : inspector_(&inspector) {}

  // Measures and keeps the frame. Throws DataError if it differs in size from those before it.
  Result add(const InputImage& input);
  // The same for a frame that the inspector has already measured.
  void add(const ImagePoints& found, std::uint64_t fingerprint);

  const Session& session() const { return session_; }

 private:
  void take_rays(const ImagePoints& found);
  void note_texture(const InputImage& input, double known_sd_grey);

  const Inspector* inspector_;
  Session session_;
  std::size_t rays_seen_ = 0;  // in the frame that the session's rays are taken from
};

}  // namespace sigmaray
