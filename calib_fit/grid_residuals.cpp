#include "calib_fit/grid_residuals.h"

#include <algorithm>

#include "core/statistics.h"

namespace sigmaray {
namespace {

// The median of a dot and its eight neighbours; 0 for a dot that has hardly any.
Vec2 local_median(const ResidualField& field, GridIndex index) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (int i = index[0] - 1; i <= index[0] + 1; ++i) {
    for (int j = index[1] - 1; j <= index[1] + 1; ++j) {
      if (const auto found = field.find({i, j}); found != field.end()) {
        xs.push_back(found->second.x);
        ys.push_back(found->second.y);
      }
    }
  }
  return xs.size() < 3 ? Vec2{} : Vec2{median(xs), median(ys)};
}

// Between dots `lag` apart in a row or a column.
double covariance_at(const std::vector<ResidualField>& fields, int lag) {
  double sum = 0;
  double count = 0;
  for (const ResidualField& field : fields) {
    for (const auto& [index, residual] : field) {
      for (const GridIndex& other :
           {GridIndex{index[0] + lag, index[1]}, {index[0], index[1] + lag}}) {
        if (const auto found = field.find(other); found != field.end()) {
          sum += dot(residual, found->second);
          count += 2;
        }
      }
    }
  }
  return sum / std::max(count, 1.0);
}

}  // namespace

double ResidualStructure::effective_variance() const {
  // A Gaussian correlation of length L sums to 2πL² over the lattice.
  return variance + shared_variance * 2 * std::numbers::pi * square(length_pitches);
}

ResidualStructure structure_of(const std::vector<ResidualField>& fields, std::size_t unknowns) {
  double squares = 0;
  double count = 0;
  double peak = 0;
  for (const ResidualField& field : fields) {
    for (const auto& [index, residual] : field) {
      squares += dot(residual, residual);
      count += 2;
      peak = std::max(peak, norm(local_median(field, index)));
    }
  }
  ResidualStructure structure;
  // Less 2 for the variance of Student's t. No dot is located better than the floor.
  constexpr double kFloorPx = 1e-3;
  const double freedom = std::max(count - static_cast<double>(unknowns) - 2, 1.0);
  structure.variance = squares / freedom + square(kFloorPx);

  // Fitting makes neighbours disagree by about the share of the freedom that it takes.
  const double next = covariance_at(fields, 1);
  structure.shared_variance = std::max(next + structure.variance * (1 - freedom / count), 0.0);
  int lag = 2;
  while (next > 0 && covariance_at(fields, lag) > next / 2) lag += 1 + lag / 4;
  structure.length_pitches = (lag - 0.5) / std::sqrt(2 * std::numbers::ln2);

  // Allow for what noise may hide, and for an error that sits in one corner: its peak counts as
  // 2.5 standard deviations, the highest that is expected among 100 places.
  const double noise = std::sqrt(std::max(structure.variance - structure.shared_variance, 0.0));
  structure.systematic_px =
      std::max(std::sqrt(structure.shared_variance + structure.variance / std::sqrt(2 * count)),
               (peak - 2 * noise) / 2.5);
  return structure;
}

std::vector<std::vector<GridIndex>> stray_dots(const std::vector<ResidualField>& fields) {
  constexpr double kLimitInMedians = 5;  // about 5 standard deviations
  constexpr double kHarmlessPx = 0.02;
  std::vector<std::vector<GridIndex>> strays;
  for (const ResidualField& field : fields) {
    std::vector<double> distances;
    std::vector<double> sizes;
    for (const auto& [index, residual] : field) {
      distances.push_back(norm(residual - local_median(field, index)));
      sizes.push_back(norm(residual));
    }
    // Dots along a step in the field disagree too, but by no more than the field's own size.
    const double limit =
        std::max({kLimitInMedians * median(distances), 4 * median(sizes), kHarmlessPx});
    std::vector<GridIndex>& indices = strays.emplace_back();
    auto distance = distances.begin();
    for (const auto& entry : field) {
      if (*distance++ > limit) indices.push_back(entry.first);
    }
  }
  return strays;
}

}  // namespace sigmaray
