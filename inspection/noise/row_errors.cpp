#include "inspection/noise/row_errors.h"

#include <algorithm>
#include <map>

namespace sigmaray {
namespace {

// The edge's shift by row. Returns the share of its variance that is no row's.
double add_row_shifts(const RayEdge& edge, double sd_grey, std::map<int, double>& shifts_px) {
  constexpr double kMinOwnVariance = 0.1;  // as RowNoise leaves it
  double whole = 0;
  double shared = 0;
  for (std::size_t i = 0; i < edge.sd.size(); ++i) {
    const int sample = edge.first_used + static_cast<int>(i);
    const double gain = edge.profile.noise_gain(sample);
    const double effect_px =
        edge.bright_side * edge.sensitivity[i] * std::min(sd_grey, edge.sd[i] / std::sqrt(gain));
    whole += square(edge.sensitivity[i] * edge.sd[i]);
    shared += gain * square(effect_px);
    edge.profile.for_each_pixel(
        sample, [&](int, int y, double weight) { shifts_px[y] += weight * effect_px; });
  }
  return whole > 0 ? std::max(kMinOwnVariance, 1 - shared / whole) : 1;
}

}  // namespace

RowErrors row_errors(double sd_grey, std::span<const ElementPoints> elements,
                     const PointFeatures& points) {
  // A row that stays below this adds under 0.1 % to the variance of any fit, and saves its draws.
  constexpr double kMinRowEffect = 1e-3;
  RowErrors errors{.own_shares = std::vector<double>(points.used.size(), 1)};
  if (sd_grey == 0) return errors;
  std::map<int, std::vector<RowShift>> rows;
  for (std::size_t i = 0; i < points.used.size(); ++i) {
    const auto [element, ray] = points.used[i];
    std::map<int, double> shifts_px;
    errors.own_shares[i] =
        std::sqrt(add_row_shifts(elements[element].edges[ray], sd_grey, shifts_px));
    for (const auto& [y, shift_px] : shifts_px) rows[y].push_back({i, shift_px});
  }
  for (auto& [y, shifts] : rows) {
    double effect = 0;
    for (const auto& [used, shift_px] : shifts)
      effect += square(shift_px / points.features[used][Feature::kUMcm]);
    if (effect > kMinRowEffect) errors.rows.push_back(std::move(shifts));
  }
  return errors;
}

}  // namespace sigmaray
