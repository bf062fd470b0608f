// Writes each frame's points into a session's table of rays and observations.
#pragma once

#include "inspection/extraction/image_points.h"
#include "knowledgebase/session.h"

namespace sigmaray {

class SessionBuilder {
 public:
  // Throws DataError if the frame differs in size from those before it.
  void add(const ImagePoints& found, std::uint64_t fingerprint);

  // The characteristics of the frame that was added last.
  void add_values(const Plan& plan, const Result& result, double unit_per_pixel);

  const Session& session() const { return session_; }

 private:
  void take_rays(const ImagePoints& found);

  Session session_;
  std::size_t rays_seen_ = 0;  // in the frame that the session's rays are taken from
};

// For each row with row noise, how far it shifts the rays of a session that starts with this frame.
std::vector<std::vector<double>> row_shifts_px(const ImagePoints& found);

}  // namespace sigmaray
