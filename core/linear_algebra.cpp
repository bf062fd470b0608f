#include "core/linear_algebra.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace sigmaray {
namespace {

template <typename Square, typename Right>
std::optional<Right> by_lu(const Square& matrix, const Right& right) {
  const Eigen::PartialPivLU<Square> factors(matrix);
  // Eigen passes over a pivot of zero where the right side is zero too.
  if ((factors.matrixLU().diagonal().array() == 0).any()) return std::nullopt;
  Right solution = factors.solve(right);
  if (!solution.allFinite()) return std::nullopt;
  return solution;
}

}  // namespace

std::optional<Vector<3>> solve(const Matrix<3>& matrix, const Vector<3>& right) {
  return by_lu(matrix, right);
}

std::optional<Vector<4>> solve(const Matrix<4>& matrix, const Vector<4>& right) {
  return by_lu(matrix, right);
}

std::optional<Eigen::VectorXd> solve(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& right) {
  return by_lu(matrix, right);
}

Vector<3> least_eigenvector(const Matrix<3>& matrix) {
  return Eigen::SelfAdjointEigenSolver<Matrix<3>>().computeDirect(matrix).eigenvectors().col(0);
}

Eigenpairs eigenpairs(const Eigen::MatrixXd& matrix) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

Matrix<3> covariance_root(const Matrix<3>& covariance) {
  const Eigen::LDLT<Matrix<3>> factors(covariance);
  const Matrix<3> lower = factors.matrixL();
  return factors.transpositionsP().transpose() *
         (lower * factors.vectorD().cwiseMax(0).cwiseSqrt().asDiagonal());
}

}  // namespace sigmaray
