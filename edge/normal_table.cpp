#include "edge/normal_table.h"

#include <array>
#include <cmath>
#include <numbers>

namespace sigmaray {
namespace {

constexpr int kReach = 6;
constexpr int kPerUnit = 64;

using Table = std::array<Normal, 2 * kReach * kPerUnit + 1>;

Table make_table() {
  Table table;
  for (std::size_t i = 0; i < table.size(); ++i) {
    const double z = static_cast<double>(i) / kPerUnit - kReach;
    table[i] = {std::erfc(-z / std::numbers::sqrt2) / 2,
                std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2};
  }
  return table;
}

}  // namespace

Normal normal_at(double z) {
  static const Table table = make_table();
  if (!(std::abs(z) < kReach)) return {z > 0 ? 1.0 : 0.0, 0};
  const auto index = static_cast<int>((z + kReach + 0.5 / kPerUnit) * kPerUnit);
  const double at = static_cast<double>(index) / kPerUnit - kReach;
  const double by = z - at;
  const auto [below, density] = table[index];
  const double second = (at * at - 1) / 2;
  const double third = at * (3 - at * at) * (1.0 / 6);
  return {below + density * by * (1 + by * (-at / 2 + by * second * (1.0 / 3))),
          density * (1 + by * (-at + by * (second + by * third)))};
}

}  // namespace sigmaray
