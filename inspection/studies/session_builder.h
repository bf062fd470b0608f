// Collects the frames of a repeat measurement into a session.
#pragma once

#include <string>

#include "inspection/inspector.h"
#include "knowledgebase/session.h"

namespace sigmaray {

struct FrameFacts {
  int width = 0;
  int height = 0;
  std::uint64_t fingerprint = 0;
};

class SessionBuilder {
 public:
  explicit SessionBuilder(const Inspector& inspector) : inspector_(&inspector) {}

  // Measures and keeps the frame. Throws DataError if it differs in size from those before it.
  Result add(const ImageView& image, const std::string& name);
  // The same for a frame that the inspector has already looked at.
  void add(const ImagePoints& sighting, const FrameFacts& image);

  const Session& session() const { return session_; }

 private:
  void lay_rays(const ImagePoints& sighting);
  void note_texture(const ImageView& image, const NoiseReport& known);

  const Inspector* inspector_;
  Session session_;
  std::size_t rays_seen_ = 0;  // in the frame that the session's rays are taken from
};

}  // namespace sigmaray
