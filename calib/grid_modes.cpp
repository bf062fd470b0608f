#include "calib/grid_modes.h"

namespace sigmaray {
namespace {

using Eigen::MatrixXd, Eigen::VectorXd;

constexpr Eigen::Index kTerms = kGridTermCount;

// Eigenvectors times the roots of their values, the largest last.
MatrixXd root_of(const MatrixXd& covariance) {
  const auto [values, vectors] = eigenpairs(covariance);
  return vectors * values.cwiseMax(0).cwiseSqrt().asDiagonal();
}

}  // namespace

MatrixXd slopes_of(const GridMapping& mapping, const std::vector<Vec2>& points, TermSet free) {
  constexpr double kStep = 1e-6;
  MatrixXd slopes = MatrixXd::Zero(2 * std::ssize(points), kTerms);
  for (Eigen::Index term = 0; term < kTerms; ++term) {
    if (!free[term]) continue;
    const GridTerms direction = terms_of(VectorXd::Unit(kTerms, term));
    const GridMapping above = mapping.moved(direction, kStep);
    const GridMapping below = mapping.moved(direction, -kStep);
    for (Eigen::Index i = 0; i < std::ssize(points); ++i) {
      const Vec2 slope = (above(points[i]) - below(points[i])) / (2 * kStep);
      slopes(2 * i, term) = slope.x;
      slopes(2 * i + 1, term) = slope.y;
    }
  }
  return slopes;
}

GridModes grid_modes(const GridCalibration& grid) {
  constexpr Eigen::Index kKept = 5;
  constexpr int kSteps = 16;
  MatrixXd covariance(kTerms, kTerms);
  for (Eigen::Index i = 0; i < kTerms; ++i) covariance.col(i) = vector_of(grid.covariance[i]);
  GridModes modes;
  if (const double variance = covariance(kScaleTerm, kScaleTerm); variance > 0) {
    const VectorXd scale = covariance.col(kScaleTerm) / std::sqrt(variance);
    covariance -= scale * scale.transpose();
    modes.scale = terms_of(scale);
  }

  // Keep the modes that move the whole image most; judge the others where the grid was.
  std::vector<Vec2> everywhere;
  std::vector<Vec2> covered = grid.outline_px;
  for (int i = 0; i <= kSteps; ++i) {
    for (int j = 0; j <= kSteps; ++j) {
      everywhere.push_back(Vec2{i * (grid.image_width - 1.0), j * (grid.image_height - 1.0)} /
                           kSteps);
      if (grid.covers(everywhere.back())) covered.push_back(everywhere.back());
    }
  }
  const MatrixXd root = root_of(covariance);
  const MatrixXd shifts = slopes_of(grid.mapping(), everywhere, ~TermSet()).lazyProduct(root);
  // Lazy products spare the compiler Eigen's kernels for large matrices.
  const MatrixXd ordered =
      root.lazyProduct(eigenpairs(shifts.transpose().lazyProduct(shifts)).vectors);
  for (Eigen::Index i = 1; i <= kKept; ++i) {
    modes.distortion.push_back(terms_of(ordered.col(kTerms - i)));
  }
  const MatrixXd rest =
      slopes_of(grid.mapping(), covered, ~TermSet()).lazyProduct(ordered.leftCols(kTerms - kKept));
  modes.rest_px = std::sqrt(rest.squaredNorm() / static_cast<double>(rest.rows()));
  return modes;
}

}  // namespace sigmaray
