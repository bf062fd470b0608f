#include "knowledgebase/frame_errors.h"

#include <algorithm>

namespace sigmaray {

std::vector<FrameMode> FrameErrors::modes(Vec2 part_px) const {
  const double rest_y_px = shake_y_px * std::sqrt(std::max(0.0, 1 - square(shake_correlation)));
  std::vector<FrameMode> all;
  if (shake_x_px > 0)
    all.push_back({ErrorSource::kShake, {shake_x_px, shake_correlation * shake_y_px}});
  if (rest_y_px > 0) all.push_back({ErrorSource::kShake, {0, rest_y_px}});
  if (rotation_rad > 0) {
    const Vec2 pivot_px = turns_about_part ? part_px : Vec2{};
    all.push_back({ErrorSource::kShake, -rotation_rad * perpendicular(pivot_px), rotation_rad});
  }
  if (magnification > 0)
    all.push_back({.source = ErrorSource::kFocusBreathing, .magnification = magnification});
  if (to_bright_px > 0)
    all.push_back({.source = ErrorSource::kFlicker, .to_bright_px = to_bright_px});
  return all;
}

std::vector<FrameMode> modes_of(const FrameErrors& each_frame, const FrameErrors& drift,
                                Vec2 part_px) {
  std::vector<FrameMode> all = each_frame.modes(part_px);
  for (const FrameMode& mode : drift.modes(part_px))
    all.emplace_back(mode).source = ErrorSource::kDrift;
  return all;
}

}  // namespace sigmaray
