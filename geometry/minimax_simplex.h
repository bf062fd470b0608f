// The linear programme behind zones and touching circles: the move of a contour that makes the
// outer bound of the residuals least, the inner greatest, or their gap least.
//
// Assumes: a move leaves a point the residual r - dot(slope, move).
// Valid: for moves that are small against the element; envelope.h repeats it for larger ones.
//   Without an optimum, or after kMaxSteps, it fails and value() is NaN.
// Source: the dual simplex method; test suite Envelope.
#pragma once

#include <span>

#include "core/linear_algebra.h"
#include "geometry/characteristic.h"

namespace sigmaray {

// The slope of each point: a circle's normal, or the place along a line and 0.
std::vector<Vec2> slopes_of(const Shape& shape, std::span<const Vec2> points);

class MinimaxSimplex {
 public:
  static constexpr int kMaxSteps = 200;

  struct Candidate {
    std::size_t point = 0;
    double residual = 0;  // before the move
  };

  // Refers to `slopes`. `method` is not least squares.
  MinimaxSimplex(Method method, std::span<const Vec2> slopes) : method_(method), slopes_(slopes) {}

  // From scratch. False where there is no optimum, as for points that do not enclose the centre.
  bool solve(std::span<const double> residuals);

  // After solve(): keeps the touching points as the start for other residuals.
  template <typename ResidualOf>
  void restart(const ResidualOf& residual_of) {
    for (Contact& contact : contacts_) {
      contact.bound = contact.side == 0 ? 0 : contact.side * residual_of(contact.point);
    }
    settle();
  }

  // Takes in the worse of the points that lie highest and lowest after move(). False where neither
  // is out of bounds, so that the optimum is reached, or where there is none: value() is then NaN.
  bool improve(Candidate highest, Candidate lowest);

  Vec2 move() const { return {unknowns_[0], unknowns_[1]}; }
  // The zone's width, or the residual of the touching circle.
  double value() const;

 private:
  struct Contact {
    std::size_t point = 0;
    int side = 0;  // 1 outer, -1 inner; 0 for a far bound that stands in at the start
    double bound = 0;
    Vector<4> column{};  // of the inverse of the contacts' equations
  };

  double excess(Candidate candidate, int side) const;
  bool take_in(Candidate candidate, int side);
  void settle();

  Method method_;
  std::span<const Vec2> slopes_;
  std::array<Contact, 4> contacts_;
  Vector<4> unknowns_{};  // the move, the outer bound, and the inner bound negated
};

}  // namespace sigmaray
