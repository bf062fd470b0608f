// Points and directions in the plane. x runs right, y down; angles turn from +x toward +y.
#pragma once

#include <cmath>
#include <numbers>

namespace sigmaray {

struct Vec2 {
  double x = 0;
  double y = 0;

  friend bool operator==(Vec2, Vec2) = default;
};

constexpr Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
constexpr Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
constexpr Vec2 operator-(Vec2 a) { return {-a.x, -a.y}; }
constexpr Vec2 operator*(double factor, Vec2 a) { return {factor * a.x, factor * a.y}; }
constexpr Vec2 operator/(Vec2 a, double divisor) { return {a.x / divisor, a.y / divisor}; }
constexpr Vec2& operator+=(Vec2& a, Vec2 b) { return a = a + b; }
constexpr double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
constexpr double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
// A quarter turn from +x toward +y.
constexpr Vec2 perpendicular(Vec2 a) { return {-a.y, a.x}; }
// Turned as +x is toward `axis`, and stretched by that one's length.
constexpr Vec2 rotated(Vec2 a, Vec2 axis) { return a.x * axis + a.y * perpendicular(axis); }

inline double norm(Vec2 a) { return std::sqrt(dot(a, a)); }
inline Vec2 normalized(Vec2 a) { return a / norm(a); }
inline Vec2 unit_vector(double angle_rad) { return {std::cos(angle_rad), std::sin(angle_rad)}; }

// The turn from `a` to `b`, from -π to π.
inline double turn_rad(Vec2 a, Vec2 b) { return std::atan2(cross(a, b), dot(a, b)); }

constexpr double square(double value) { return value * value; }
constexpr double radians(double angle_deg) { return angle_deg * std::numbers::pi / 180; }
constexpr double degrees(double angle_rad) { return angle_rad * 180 / std::numbers::pi; }

}  // namespace sigmaray
