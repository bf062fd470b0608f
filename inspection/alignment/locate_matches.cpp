#include "inspection/alignment/locate_matches.h"

#include <algorithm>

#include "core/statistics.h"
#include "edge/dynamic_threshold.h"
#include "geometry/fit.h"
#include "inspection/contour/contour_significance.h"

namespace sigmaray {
namespace {

constexpr double kMinHeight = 0.75 * kMinContrast;  // a transition's height is rough
constexpr double kHeightRatio = 3;                  // along one contour
constexpr double kMinTolerancePx = 0.5;
constexpr double kMinMatchShare = 0.4;
constexpr double kMinShareInView = 0.25;
constexpr int kMinHits = 5;
constexpr int kSeeds = 12;
constexpr int kMaxStepsAside = 8;
constexpr double kSurroundingsPx = 30;
constexpr double kMinChance = 0.002;
constexpr double kEvenSupport = 0.8;
constexpr double kEvenHeightShare = 0.08;

bool alike(const Transition& edge, double height) {
  const double ratio = edge.height / height;
  return ratio > 1 / kHeightRatio && ratio < kHeightRatio;
}

// How far noise may move the edge.
double jitter_px(const Transition& edge) {
  return std::min(1.5, 4 * edge.blur_px * edge.noise_sd / std::abs(edge.height));
}

auto first_from(const std::vector<Transition>& edges, double offset_px) {
  return std::ranges::lower_bound(edges, offset_px, {}, &Transition::offset_px);
}

// The nearest edge of about this height, other than `except`.
const Transition* nearest_alike(const std::vector<Transition>& edges, double offset_px,
                                double height, const Transition* except = nullptr) {
  const auto at = first_from(edges, offset_px) - edges.begin();
  const auto end = std::min(std::ssize(edges), at + kMaxStepsAside);
  const Transition* best = nullptr;
  for (auto i = std::max<std::ptrdiff_t>(0, at - kMaxStepsAside); i < end; ++i) {
    const Transition& edge = edges[i];
    if (&edge == except || !alike(edge, height)) continue;
    if (!best || std::abs(edge.offset_px - offset_px) < std::abs(best->offset_px - offset_px)) {
      best = &edge;
    }
  }
  return best;
}

}  // namespace

double crossing_px(const Shape& shape, const Ray& ray) {
  if (shape.kind == ShapeKind::kLine) {
    return -shape.residual(ray.origin_px) / cross(shape.direction, ray.direction);
  }
  const Vec2 from_centre = ray.origin_px - shape.centre;
  return std::sqrt(square(shape.radius) - square(cross(from_centre, ray.direction))) -
         dot(from_centre, ray.direction);
}

bool same_contour(const Match& a, const Match& b, std::span<const Ray> rays) {
  const double limit_px = 1 + 2 * std::max(a.scatter_px, b.scatter_px);
  const auto together = [&](const Ray& ray) {
    return std::abs(crossing_px(a.shape, ray) - crossing_px(b.shape, ray)) < limit_px;
  };
  const std::size_t quarter = rays.size() / 4;
  return a.height * b.height > 0 && together(rays[0]) && together(rays[quarter]) &&
         together(rays[2 * quarter]) && together(rays[3 * quarter]);
}

Matcher::Matcher(const ImageView& image, const GreyNoise& noise, const EdgeOptions& options,
                 std::vector<Ray> rays, double form_px)
    : image_(image), rays_(std::move(rays)), form_px_(form_px), polarity_(options.polarity) {
  for (const Ray& ray : rays_) {
    const Profile profile(image, ray, -ray.reach_px, ray.reach_px,
                          std::clamp(options.band_px, 3, 9));
    lengths_px_.push_back(profile.size() * profile.step_px());
    std::erase_if(edges_.emplace_back(find_transitions(profile, noise)),
                  [](const Transition& edge) { return std::abs(edge.height) < kMinHeight; });
  }
}

Matcher::Hits Matcher::hits_on(const Match& match) const {
  Hits hits;
  hits.near.reserve(rays_.size());
  for (std::size_t i = 0; i < rays_.size(); ++i) {
    const double offset_px = crossing_px(match.shape, rays_[i]);
    const Vec2 at = rays_[i].at(offset_px);
    if (at.x < 2 || at.y < 2 || at.x > image_.width - 3 || at.y > image_.height - 3) continue;
    ++hits.in_view;
    const Transition* const edge = nearest_alike(edges_[i], offset_px, match.height);
    if (!edge) continue;
    const double miss_px = std::abs(edge->offset_px - offset_px);
    if (miss_px < form_px_ + jitter_px(*edge)) hits.near.push_back({i, edge, miss_px});
  }
  return hits;
}

// For each edge on the first ray, the best shape through it and like edges on the other rays.
// Its `evidence` only ranks it, close fits first.
void Matcher::propose(ShapeKind kind, std::span<const std::size_t> rays,
                      std::vector<Match>& out) const {
  const bool circle = kind == ShapeKind::kCircle;
  for (const Transition& seed : edges_[rays[0]]) {
    if (polarity_ == (seed.height > 0 ? Polarity::kLightToDark : Polarity::kDarkToLight)) continue;
    const auto partner = [&](std::size_t ray, bool second) {
      const Transition* const edge = nearest_alike(edges_[ray], seed.offset_px, seed.height);
      return second ? nearest_alike(edges_[ray], seed.offset_px, seed.height, edge) : edge;
    };
    const Vec2 a = rays_[rays[0]].at(seed.offset_px);
    Match best;
    for (int choice = 0; choice < (circle ? 4 : 2); ++choice) {
      const Transition* const second = partner(rays[1], choice % 2 == 1);
      const Transition* const third = circle ? partner(rays[2], choice >= 2) : second;
      if (!second || !third) continue;
      const Vec2 b = rays_[rays[1]].at(second->offset_px);
      Match match{circle ? circle_through(a, b, rays_[rays[2]].at(third->offset_px))
                         : Shape{.kind = kind, .centre = a, .direction = normalized(b - a)},
                  seed.height};
      const Hits hits = hits_on(match);
      if (std::ssize(hits.near) < std::max<double>(kMinHits, kMinMatchShare * hits.in_view)) {
        continue;
      }
      for (const Hit& hit : hits.near) match.evidence += 1 / (1 + square(hit.miss_px));
      if (match.evidence > best.evidence) best = match;
    }
    if (best.evidence > 0) out.push_back(best);
  }
}

std::vector<Match> Matcher::find_all(ShapeKind kind, int most) const {
  std::vector<std::size_t> live;
  for (std::size_t i = 0; i < rays_.size(); ++i) {
    if (!edges_[i].empty()) live.push_back(i);
  }
  const std::size_t count = live.size();
  if (count < kMinHits) return {};

  // Seeds far apart fix the shape best; closer ones get past a hidden stretch.
  std::vector<Match> proposals;
  for (std::size_t seed = 0; seed < kSeeds; ++seed) {
    const std::size_t first = seed * count / kSeeds;
    const std::size_t gap = count / (minimum_points(kind) + seed % 2 * 2);
    const std::array rays{live[first], live[(first + gap) % count],
                          live[(first + 2 * gap) % count]};
    propose(kind, rays, proposals);
  }
  std::ranges::stable_sort(proposals, std::greater{}, &Match::evidence);

  std::vector<Match> matches;
  const auto known = [&](const Match& match) {
    return std::ranges::any_of(matches,
                               [&](const Match& m) { return same_contour(m, match, rays_); });
  };
  for (const Match& proposal : proposals) {
    if (known(proposal)) continue;
    if (most-- == 0) break;
    const std::optional<Match> match = follow(proposal);
    if (match && !known(*match)) matches.push_back(*match);
  }
  return matches;
}

std::optional<Match> Matcher::follow(Match start) const {
  constexpr int kPasses = 3;
  Match match = start;
  for (int pass = 0;; ++pass) {
    Hits hits = hits_on(match);
    if (hits.near.size() < kMinHits) return {};
    std::vector<double> values;
    for (const Hit& hit : hits.near) values.push_back(hit.miss_px);
    match.scatter_px = kSdPerMad * median(values);
    const double tolerance_px = std::max(kMinTolerancePx, 3 * match.scatter_px);
    std::erase_if(hits.near, [&](const Hit& hit) { return hit.miss_px > tolerance_px; });
    if (pass == kPasses) {
      match.support = static_cast<double>(hits.near.size()) / hits.in_view;
      if (match.support < kMinMatchShare || hits.in_view < kMinShareInView * rays_.size()) {
        return {};
      }
      match.evidence = evidence(match, hits, tolerance_px);
      match.even = is_even(match, hits);
      return match;
    }
    values.clear();
    std::vector<Vec2> points;
    for (const Hit& hit : hits.near) {
      values.push_back(hit.edge->height);
      points.push_back(rays_[hit.ray].at(hit.edge->offset_px));
    }
    const Fit fit = fit_shape(match.shape.kind, points);
    if (!fit.ok()) return {};
    match.shape = fit.shape;
    match.height = median(values);
  }
}

bool Matcher::is_even(const Match& match, const Hits& hits) {
  const auto count = std::ranges::count_if(hits.near, [&](const Hit& hit) {
    return std::abs(hit.edge->height - match.height) <
           kEvenHeightShare * std::abs(match.height) + 1.5 * hit.edge->noise_sd;
  });
  return match.support >= kEvenSupport && 3 * count >= 2 * std::ssize(hits.near);
}

// The Chernoff bound on so many hits, were edges strewn as densely as the others on these rays.
// Hits closer together than the blur are not independent.
double Matcher::evidence(const Match& match, const Hits& hits, double tolerance_px) const {
  double others = 0;
  double others_near = 0;
  double length_px = 0;
  double length_near_px = 0;
  std::vector<double> blurs;
  for (const Hit& hit : hits.near) {
    for (const Transition& edge : edges_[hit.ray]) {
      const double ahead_px = edge.offset_px - hit.edge->offset_px;
      const bool past_centre =
          match.shape.kind == ShapeKind::kCircle && ahead_px < -match.shape.radius;
      if (&edge == hit.edge || past_centre ||
          kHeightRatio * std::abs(edge.height) < std::abs(match.height))
        continue;
      ++others;
      if (std::abs(ahead_px) < kSurroundingsPx) ++others_near;
    }
    length_px += lengths_px_[hit.ray];
    length_near_px += std::min(lengths_px_[hit.ray], 2 * kSurroundingsPx);
    blurs.push_back(std::max(1.0, hit.edge->blur_px));
  }
  // Half of the others have the wrong sign.
  const double density = std::max(others / length_px, others_near / length_near_px) / 2;
  const double chance = std::max(kMinChance, -std::expm1(-2 * tolerance_px * density));
  const double spacing_px = norm(rays_[1].origin_px - rays_[0].origin_px);
  const double independent = hits.in_view * std::min(1.0, spacing_px / (3 * median(blurs)));
  return std::max(3.0, independent) * surprise(match.support, chance);
}

}  // namespace sigmaray
