#include "knowledgebase/frame_errors.h"

#include <algorithm>

namespace sigmaray {

std::vector<FrameMode> FrameErrors::modes() const {
  const double rest_y_px = shake_y_px * std::sqrt(std::max(0.0, 1 - square(shake_correlation)));
  std::vector<FrameMode> all;
  if (shake_x_px > 0)
    all.push_back({ErrorSource::kShake, {shake_x_px, shake_correlation * shake_y_px}});
  if (rest_y_px > 0) all.push_back({ErrorSource::kShake, {0, rest_y_px}});
  if (rotation_rad > 0)
    all.push_back({.source = ErrorSource::kShake, .rotation_rad = rotation_rad});
  if (magnification > 0)
    all.push_back({.source = ErrorSource::kFocusBreathing, .magnification = magnification});
  if (to_bright_px > 0)
    all.push_back({.source = ErrorSource::kFlicker, .to_bright_px = to_bright_px});
  return all;
}

}  // namespace sigmaray
