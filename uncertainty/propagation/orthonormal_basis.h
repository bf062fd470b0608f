// Columns of one number a point, and orthonormal bases of them.
//
// Assumes: columns of one length.
// Valid: for a column that keeps more than 1e-8 of its length beside the basis; any other is
//   dropped.
// Source: modified Gram-Schmidt; checked through the test suite Propagation.
#pragma once

#include <cmath>
#include <numeric>
#include <vector>

namespace sigmaray {

using Column = std::vector<double>;

inline double inner(const Column& a, const Column& b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

inline void subtract(Column& from, double factor, const Column& column) {
  for (std::size_t i = 0; i < from.size(); ++i) from[i] -= factor * column[i];
}

inline void extend(std::vector<Column>& basis, Column column) {
  const double before = inner(column, column);
  for (const Column& known : basis) subtract(column, inner(column, known), known);
  const double after = inner(column, column);
  if (after <= 1e-16 * before) return;
  const double scale = 1 / std::sqrt(after);
  for (double& value : column) value *= scale;
  basis.push_back(std::move(column));
}

}  // namespace sigmaray
