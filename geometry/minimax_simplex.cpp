#include "geometry/minimax_simplex.h"

#include <algorithm>

#include "core/transformed.h"

namespace sigmaray {
namespace {

// The slight cost of moving breaks the ties of evenly spaced points, which could cycle.
const Vector<4> kCost{1.0e-11, 0.618e-11, 1, 1};
constexpr double kFar = 1e9;  // in largest residuals
constexpr double kPivotRounding = 1e-10;
constexpr double kMinPivot = 1e-9;

}  // namespace

std::vector<Vec2> slopes_of(const Shape& shape, std::span<const Vec2> points) {
  return transformed(points, [&](Vec2 point) {
    return shape.kind == ShapeKind::kLine ? Vec2{dot(shape.direction, point - shape.centre), 0}
                                          : shape.normal_at(point);
  });
}

bool MinimaxSimplex::solve(std::span<const double> residuals) {
  const auto [low, high] = std::ranges::minmax(residuals);
  if (low == 0 && high == 0) {  // any contacts would do, but restart() needs real ones
    std::vector<double> uneven(residuals.size());
    for (std::size_t i = 0; i < uneven.size(); ++i) uneven[i] = std::cos(static_cast<double>(i));
    if (!solve(uneven)) return false;
    restart([](std::size_t) { return 0.0; });
    return true;
  }
  for (std::size_t k = 0; k < contacts_.size(); ++k) {
    contacts_[k] = {.bound = -kFar * std::max(-low, high)};
    contacts_[k].column[k] = 1;
  }
  settle();
  for (int step = 0; step < kMaxSteps; ++step) {
    const auto left = [&](std::size_t i) { return residuals[i] - dot(slopes_[i], move()); };
    std::size_t highest = 0;
    std::size_t lowest = 0;
    for (std::size_t i = 1; i < residuals.size(); ++i) {
      if (left(i) > left(highest)) highest = i;
      if (left(i) < left(lowest)) lowest = i;
    }
    if (improve({highest, residuals[highest]}, {lowest, residuals[lowest]})) continue;
    // A line needs three contacts, as does a touching circle.
    const bool line = std::ranges::all_of(slopes_, [](Vec2 slope) { return slope.y == 0; });
    const int unused = line || method_ != Method::kMinimumZone ? 1 : 0;
    if (std::ranges::count(contacts_, 0, &Contact::side) == unused) return std::isfinite(value());
    break;
  }
  unknowns_.fill(NAN);
  return false;
}

bool MinimaxSimplex::improve(Candidate highest, Candidate lowest) {
  const double above = method_ == Method::kInscribed ? 0 : excess(highest, 1);
  const double below = method_ == Method::kCircumscribed ? 0 : excess(lowest, -1);
  if (!(above > 0 || below > 0)) return false;
  return above > below ? take_in(highest, 1) : take_in(lowest, -1);
}

double MinimaxSimplex::value() const {
  if (method_ == Method::kMinimumZone) return unknowns_[2] + unknowns_[3];
  return method_ == Method::kCircumscribed ? unknowns_[2] : -unknowns_[3];
}

double MinimaxSimplex::excess(Candidate candidate, int side) const {
  const double moved = dot(slopes_[candidate.point], move());
  const double bound = unknowns_[side > 0 ? 2 : 3];
  return side * (candidate.residual - moved) - bound -
         kPivotRounding * (std::abs(moved) + std::abs(bound));
}

bool MinimaxSimplex::take_in(Candidate candidate, int side) {
  const Vec2 slope = side * slopes_[candidate.point];
  Vector<4> shares{};
  std::size_t leaving = contacts_.size();
  double least = INFINITY;
  for (std::size_t k = 0; k < contacts_.size(); ++k) {
    const Contact& contact = contacts_[k];
    if (contact.point == candidate.point && contact.side == side) return false;
    const Vector<4>& column = contact.column;
    shares[k] = dot(slope, {column[0], column[1]}) + column[side > 0 ? 2 : 3];
    const double ratio = shares[k] > kMinPivot ? kCost.dot(column) / shares[k] : INFINITY;
    leaving = ratio < least ? k : leaving;
    least = std::min(least, ratio);
  }
  if (leaving == contacts_.size()) {
    unknowns_.fill(NAN);
    return false;
  }
  Contact entering{candidate.point, side, side * candidate.residual, contacts_[leaving].column};
  entering.column /= shares[leaving];
  for (std::size_t k = 0; k < contacts_.size(); ++k) {
    contacts_[k].column -= shares[k] * entering.column;
  }
  contacts_[leaving] = entering;
  settle();
  return true;
}

void MinimaxSimplex::settle() {
  Vector<4> sum{};
  for (const Contact& contact : contacts_) sum += contact.bound * contact.column;
  unknowns_ = sum;
}

}  // namespace sigmaray
