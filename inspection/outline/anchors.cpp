#include "inspection/outline/anchors.h"

#include <algorithm>

namespace sigmaray {
namespace {

// Conventions, chosen with real toplit and backlit images in view. They add no term to U.
constexpr double kMaxPlainTexture = 0.05;  // of the contrast
constexpr double kMaxTexturedShare = 0.25;

}  // namespace

double grey_at(const ImageView& image, Vec2 place) {
  if (!(place.x >= 0 && place.y >= 0 && place.x < image.width - 1 && place.y < image.height - 1))
    return NAN;
  const int x = static_cast<int>(place.x);
  const int y = static_cast<int>(place.y);
  const auto row = [&](int at) {
    const int left = image.at(x, at);
    return left + (place.x - x) * (image.at(x + 1, at) - left);
  };
  const double top = row(y);
  return (top + (place.y - y) * (row(y + 1) - top)) * image.levels.grey_per_value();
}

void take_median_levels(std::vector<Anchor>& anchors, std::size_t beside, std::size_t stride) {
  const std::vector<Anchor> own = anchors;
  const std::size_t half = beside * stride;
  std::vector<double> near(2 * beside + 1);
  for (std::size_t i = 0; i < own.size(); ++i) {
    const std::size_t first = std::clamp(i, half, own.size() - 1 - half) - half;
    for (double Anchor::*level : {&Anchor::dark, &Anchor::bright}) {
      for (std::size_t k = 0; k < near.size(); ++k) near[k] = own[first + k * stride].*level;
      std::ranges::nth_element(near, near.begin() + std::ssize(near) / 2);
      anchors[i].*level = near[beside];
    }
  }
}

std::vector<Anchor> anchors_of(const ImageView& image, const ElementPoints& points,
                               const TracedOutline& outline) {
  std::vector<Anchor> anchors;
  for (std::size_t ray = 0; ray < points.rays.size(); ++ray) {
    const RayEdge& edge = points.edges[ray];
    if (edge.status != RayStatus::kOk) continue;
    const Vec2 at = points.position_px(ray);
    const double probe_px = std::min(2 * edge.blur_px + 1, edge.gap_px / 2);
    const Vec2 probe = outline.bright_side * probe_px * points.fit_px.normal_at(at);
    const Anchor anchor{1.0 * outline.of_ray[ray], points.fit_px.residual(at), probe_px,
                        grey_at(image, at - probe), grey_at(image, at + probe)};
    if (anchor.bright > anchor.dark) anchors.push_back(anchor);
  }
  // Dust beside one ray must not shift the level for its neighbours.
  if (anchors.size() >= 8) take_median_levels(anchors, 1, 1);
  return anchors;
}

// Each bright level is compared with those a little to either side, so that uneven light does not
// count. Noise excuses only so much, as a single image's texture reads as noise.
bool is_plain(std::span<const Anchor> anchors, double contrast, double noise_sd) {
  const double limit =
      kMaxPlainTexture * contrast + std::min(noise_sd, kMaxPlainTexture * contrast);
  const std::size_t apart = std::max<std::size_t>(2, anchors.size() / 16);
  double compared = 0;
  double textured = 0;
  for (std::size_t i = apart; anchors.size() >= 16 && i + apart < anchors.size(); ++i) {
    ++compared;
    if (std::abs(anchors[i].bright - (anchors[i - apart].bright + anchors[i + apart].bright) / 2) >
        limit)
      ++textured;
  }
  return textured <= kMaxTexturedShare * compared;
}

Anchor anchor_between(std::span<const Anchor> anchors, std::size_t next, int place,
                      const TracedOutline& outline) {
  if (!outline.closed && next == 0) return anchors.front();
  if (!outline.closed && next == anchors.size()) return anchors.back();
  const Anchor& from = next == 0 ? anchors.back() : anchors[next - 1];
  const Anchor& to = next == anchors.size() ? anchors.front() : anchors[next];
  const double start = from.place - (next == 0 ? outline.size() : 0);
  const double end = to.place + (next == anchors.size() ? outline.size() : 0);
  const double share = (place - start) / (end - start);
  const auto mixed = [&](double Anchor::*member) {
    return from.*member + share * (to.*member - from.*member);
  };
  return {1.0 * place, mixed(&Anchor::offset_px), mixed(&Anchor::probe_px), mixed(&Anchor::dark),
          mixed(&Anchor::bright)};
}

}  // namespace sigmaray
