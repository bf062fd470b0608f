#include "acquisition/simulator/period.h"

#include <opencv2/core.hpp>

namespace sigmaray {
namespace {

constexpr double kMaskBand = 0.35;  // in cycles a sample; up to here aliases stay below 0.1 %

// How far all shapes stay from the image's border; negative if one crosses it.
double clearance_px(const Scene& scene) {
  double least = std::max(scene.width, scene.height);
  const auto include = [&](Vec2 point) {
    const Vec2 seen = scene.seen(point);
    least = std::min({least, seen.x, seen.y, scene.width - seen.x, scene.height - seen.y});
  };
  for (const Disc& disc : scene.discs) {
    for (int i = 0; i < 16; ++i) include(disc.point_at(i * std::numbers::pi / 8));
  }
  for (const Bar& bar : scene.bars) {
    for (const double along : {-0.5, 0.5}) {
      for (const double across : {-0.5, 0.5}) include(bar.point_at(along, across));
    }
  }
  return least;
}

}  // namespace

PeriodAxis::PeriodAxis(int image_px, double least_period_px, const Optics& optics)
    : period(cv::getOptimalDFTSize(static_cast<int>(least_period_px))),
      margin((period - image_px) / 2),
      pupil(optics.cutoff / 2 * period),
      band(static_cast<int>(2 * pupil) + 1),
      mask_band(optics.source
                    ? static_cast<int>(pupil * (1 + *optics.source + norm(optics.tilt))) + 3
                    : band),
      mask_samples(cv::getOptimalDFTSize(static_cast<int>(mask_band / kMaskBand))),
      field_samples(cv::getOptimalDFTSize(2 * band + 1)) {}

Period period_of(const Scene& scene) {
  const Optics& optics = *scene.optics;
  // An edge's light falls as 0.065 / (cut-off x distance), which is 0.3 % at the first term.
  const double reach_px = (24 + 4 * std::abs(optics.defocus_waves)) / optics.cutoff +
                          4 * scene.blur_px + optics.wall_px;
  const double clear_px = clearance_px(scene) - optics.wall_px;
  const double padding_px = clear_px < 0 ? 2 * reach_px : std::max(reach_px - clear_px, 16.0);
  // So many cycles of the cut-off make the pupil round enough; an endless edge needs more.
  const double least_px = (clear_px < 0 ? 112 : 76) / optics.cutoff;
  return {{scene.width, std::max(scene.width + padding_px, least_px), optics},
          {scene.height, std::max(scene.height + padding_px, least_px), optics}};
}

}  // namespace sigmaray
