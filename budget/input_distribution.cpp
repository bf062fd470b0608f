#include "budget/input_distribution.h"

#include <cmath>
#include <numbers>

namespace sigmaray {

std::string_view InputShape::name() const {
  return beta ? "trapezoid" : kDistributionNames.at(static_cast<std::size_t>(distribution));
}

double InputShape::limit_per_u() const {
  return beta ? std::sqrt(6 / (1 + *beta * *beta)) : sigmaray::limit_per_u(distribution);
}

double InputShape::kurtosis() const {
  constexpr std::array kKurtoses{3.0, 1.8, 2.4, 1.5, 1.0};
  if (!beta) return kKurtoses.at(static_cast<std::size_t>(distribution));
  const double square = *beta * *beta;
  return 2.4 * (1 + square + square * square) / ((1 + square) * (1 + square));
}

double InputShape::quantile(double share) const {
  if (!beta) return bounded_quantile(distribution, share);
  const double within = std::abs(2 * share - 1);
  const double on_top = within * (1 + *beta) / 2;
  const double place = on_top <= *beta ? on_top : 1 - std::sqrt((1 - within) * (1 - *beta * *beta));
  return std::copysign(place * limit_per_u(), share - 0.5);
}

double InputShape::from_normal(double z) const {
  return is_normal() ? z : quantile(std::erfc(-z / std::numbers::sqrt2) / 2);
}

double trapezoid_tail(double beta, double x) {
  const double place = std::abs(x) / InputShape::trapezoid(beta).limit_per_u();
  double tail = 0;
  if (place <= beta) {
    tail = 0.5 - place / (1 + beta);
  } else if (place < 1) {
    tail = (1 - place) * (1 - place) / (2 * (1 - beta * beta));
  }
  return x < 0 ? 1 - tail : tail;
}

}  // namespace sigmaray
