// Perfect shapes whose points scatter across the contour.
#pragma once

#include <gtest/gtest.h>

#include "uncertainty/propagation/propagation.h"

namespace sigmaray::test {

inline void add_point(Problem& problem, Vec2 point, Vec2 shift) {
  if (problem.scatters.empty()) problem.scatters.push_back({ErrorSource::kRepeatability});
  problem.points.push_back(point);
  problem.scatters[0].shifts.push_back(shift);
  ++problem.elements.back().count;
}

inline void add_arc(Problem& problem, Vec2 centre, double radius, int count, double from_deg,
                    double span_deg, double u) {
  problem.elements.push_back({{ShapeKind::kCircle, centre, radius}, problem.points.size()});
  for (int i = 0; i < count; ++i) {
    const Vec2 normal = unit_vector(radians(from_deg + span_deg * i / (count - 1)));
    add_point(problem, centre + radius * normal, u * normal);
  }
}

inline void add_line(Problem& problem, Vec2 from, Vec2 to, int count, double u) {
  const Vec2 direction = normalized(to - from);
  problem.elements.push_back(
      {{ShapeKind::kLine, (from + to) / 2, 0, direction}, problem.points.size()});
  for (int i = 0; i < count; ++i) {
    add_point(problem, from + i * (to - from) / (count - 1), u * perpendicular(direction));
  }
}

// Of radius 100 about the origin.
inline Problem arc(int count, double from_deg, double span_deg, double u) {
  Problem problem;
  add_arc(problem, {}, 100, count, from_deg, span_deg, u);
  return problem;
}

inline Problem with(std::initializer_list<CharacteristicKind> kinds, Problem problem) {
  for (const CharacteristicKind kind : kinds) problem.quantities.push_back(quantity_of(kind, {0}));
  return problem;
}

inline std::vector<Estimate> estimates(const Problem& problem, Engine engine = Engine::kFast) {
  ThreadPool pool;
  std::vector<Estimate> results;
  for (const Outcome& outcome : propagate(problem, pool, engine)) {
    EXPECT_EQ(outcome.failure, "");
    results.push_back(outcome.estimate);
  }
  return results;
}

}  // namespace sigmaray::test
