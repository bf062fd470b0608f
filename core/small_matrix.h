// Linear systems of a few unknowns, on the stack.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

namespace sigmaray {

template <std::size_t N>
using SmallVector = std::array<double, N>;

template <std::size_t N>
using SmallMatrix = std::array<SmallVector<N>, N>;

template <std::size_t N>
double dot(const SmallVector<N>& a, const SmallVector<N>& b) {
  double sum = 0;
  for (std::size_t i = 0; i < N; ++i) sum += a[i] * b[i];
  return sum;
}

// Gaussian elimination with partial pivoting. Empty for a singular matrix.
template <std::size_t N>
std::optional<SmallVector<N>> solve(SmallMatrix<N> matrix, SmallVector<N> right) {
  for (std::size_t column = 0; column < N; ++column) {
    std::size_t pivot = column;
    for (std::size_t row = column + 1; row < N; ++row) {
      if (std::abs(matrix[row][column]) > std::abs(matrix[pivot][column])) pivot = row;
    }
    if (matrix[pivot][column] == 0) return std::nullopt;
    std::swap(matrix[pivot], matrix[column]);
    std::swap(right[pivot], right[column]);
    for (std::size_t row = column + 1; row < N; ++row) {
      const double factor = matrix[row][column] / matrix[column][column];
      for (std::size_t i = column; i < N; ++i) matrix[row][i] -= factor * matrix[column][i];
      right[row] -= factor * right[column];
    }
  }
  for (std::size_t row = N; row-- > 0;) {
    for (std::size_t i = row + 1; i < N; ++i) right[row] -= matrix[row][i] * right[i];
    right[row] /= matrix[row][row];
    if (!std::isfinite(right[row])) return std::nullopt;
  }
  return right;
}

}  // namespace sigmaray
