// Small vectors and matrices, and Eigen's solvers for them, which are slow to compile and so are
// compiled once.
//
// Assumes: the build has Eigen fill new matrices with zeros, so `Vector<3>{}` is zero. Give either
//   no element or all of them: Eigen takes one or two numbers for a size.
// Valid: for well-conditioned systems. Only a pivot of exactly 0 or a result that is not finite
//   counts as singular, so a caller must see to nearly singular ones.
// Source: Eigen's PartialPivLU, SelfAdjointEigenSolver and LDLT.
#pragma once

#include <Eigen/Core>
#include <optional>

namespace sigmaray {

template <int N>
using Vector = Eigen::Matrix<double, N, 1>;

template <int N>
using Matrix = Eigen::Matrix<double, N, N>;

// By LU decomposition with partial pivoting. Empty for a singular matrix.
std::optional<Vector<3>> solve(const Matrix<3>& matrix, const Vector<3>& right);
std::optional<Vector<4>> solve(const Matrix<4>& matrix, const Vector<4>& right);
std::optional<Eigen::VectorXd> solve(const Eigen::MatrixXd& matrix, const Eigen::VectorXd& right);

template <int N>
std::optional<Vector<N>> solve(const Matrix<N>& matrix, const Vector<N>& right) {
  const auto solution = solve(Eigen::MatrixXd(matrix), Eigen::VectorXd(right));
  return solution ? std::optional(Vector<N>(*solution)) : std::nullopt;
}

// Of a symmetric matrix, for its least eigenvalue; of length 1.
Vector<3> least_eigenvector(const Matrix<3>& matrix);

// Of a symmetric matrix, in rising order of the values.
struct Eigenpairs {
  Eigen::VectorXd values;
  Eigen::MatrixXd vectors;  // in columns
};
Eigenpairs eigenpairs(const Eigen::MatrixXd& matrix);

// Columns that are independent changes of one standard deviation. The covariance may be singular.
Matrix<3> covariance_root(const Matrix<3>& covariance);

}  // namespace sigmaray
