#include "uncertainty/propagation/correlated_noise.h"

#include <Eigen/SparseCholesky>

#include "core/error.h"

namespace sigmaray {
namespace {

constexpr double kJitter = 1e-4;  // more rays than pixels make the matrix singular
constexpr double kMinWeight = 1e-4;

using Sparse = Eigen::SparseMatrix<double>;

}  // namespace

NoiseFactor factor_noise(const SharedNoise& shared, std::size_t points) {
  std::vector<int> row_of(points);
  std::vector<std::vector<std::uint32_t>> members;
  const auto leader_of = [&](std::uint32_t point) {
    return shared.leader.empty() ? point : static_cast<std::uint32_t>(shared.leader[point]);
  };
  for (std::uint32_t point = 0; point < points; ++point) {
    if (leader_of(point) != point) continue;
    row_of[point] = static_cast<int>(members.size());
    members.emplace_back();
  }
  for (std::uint32_t point = 0; point < points; ++point)
    members[row_of[leader_of(point)]].push_back(point);
  NoiseFactor factor{.draws = members.size()};
  const auto add = [&](Eigen::Index row, int draw, double weight) {
    for (const std::uint32_t point : members[row]) {
      factor.entries.push_back({point, static_cast<std::uint32_t>(draw), weight});
    }
  };
  const int size = static_cast<int>(members.size());
  if (shared.overlaps.empty()) {
    for (int row = 0; row < size; ++row) add(row, row, 1);
    return factor;
  }

  std::vector<Eigen::Triplet<double>> cells;
  cells.reserve(size + shared.overlaps.size());
  for (int row = 0; row < size; ++row) cells.emplace_back(row, row, 1 + kJitter);
  for (const Overlap& overlap : shared.overlaps) {
    cells.emplace_back(row_of[overlap.second], row_of[overlap.first], overlap.correlation);
  }
  Sparse correlations(size, size);
  correlations.setFromTriplets(cells.begin(), cells.end());
  const Eigen::SimplicialLLT<Sparse> cholesky(correlations);
  if (cholesky.info() != Eigen::Success) throw DataError("the points' correlations contradict");
  const Sparse lower = cholesky.matrixL();
  const auto& original_row = cholesky.permutationPinv().indices();
  for (int column = 0; column < size; ++column) {
    for (Sparse::InnerIterator cell(lower, column); cell; ++cell) {
      if (std::abs(cell.value()) < kMinWeight) continue;
      add(original_row[cell.row()], original_row[column], cell.value());
    }
  }
  return factor;
}

}  // namespace sigmaray
