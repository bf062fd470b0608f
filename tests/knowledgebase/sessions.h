// Made-up sessions whose true scatter is known.
#pragma once

#include <random>

#include "knowledgebase/session.h"

namespace sigmaray::test {

// The edge scatters by this multiple of the true u_mcm.
constexpr double kScatterRatio = 1.5;

// From 0.01 px on the first ray to 0.04 px on the last.
inline double true_u_mcm_px(int ray, int rays) { return 0.01 + 0.03 * ray / (rays - 1); }

// One frame's u_mcm is off by 5 %. k_sp is the difference of two other features, as in real rays.
inline Session make_session(int rays, int frames, unsigned seed = 1) {
  std::mt19937_64 random(seed);
  std::normal_distribution<double> normal;
  Session session{.setup = {.type = "lens"}, .elements = {{"bore", ShapeKind::kCircle}}};
  for (int ray = 0; ray < rays; ++ray) {
    const Vec2 direction = unit_vector(radians(360.0 * ray / rays));
    session.rays.push_back({.index = ray, .origin_px = 100 * direction, .direction = direction});
  }
  for (int i = 0; i < frames; ++i) {
    SessionFrame frame{.name = "frame", .fingerprint = random()};
    for (int ray = 0; ray < rays; ++ray) {
      const double u_px = true_u_mcm_px(ray, rays);
      Observation observation{.offset_px = 2 + kScatterRatio * u_px * normal(random)};
      FeatureVector& features = observation.features;
      features[Feature::kUMcm] = u_px * (1 + 0.05 * normal(random));
      features[Feature::kGwSpMin] = 10 + 0.1 / u_px + normal(random);
      features[Feature::kGwSpMax] = 20 + 2 / u_px + 2 * normal(random);
      features[Feature::kKSp] = features[Feature::kGwSpMax] - features[Feature::kGwSpMin];
      features[Feature::kKM] = features[Feature::kIM] = 100 + normal(random);
      features[Feature::kBlur] = 1.2 + 0.1 * normal(random);
      frame.observations.emplace_back(observation);
    }
    session.frames.push_back(frame);
  }
  return session;
}

// Adds shift_of(frame) to the whole part.
inline Session shifted(Session session, const auto& shift_of) {
  for (int i = 0; SessionFrame & frame : session.frames) {
    const Vec2 shift = shift_of(i);
    frame.name = "frame " + std::to_string(i++);
    for (std::size_t ray = 0; ray < session.rays.size(); ++ray) {
      frame.observations[ray]->offset_px += dot(shift, session.rays[ray].direction);
    }
  }
  return session;
}

}  // namespace sigmaray::test
