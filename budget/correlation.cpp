#include "budget/correlation.h"

#include <algorithm>
#include <map>
#include <numbers>
#include <utility>

#include "core/error.h"

namespace sigmaray {
namespace {

constexpr std::size_t kTerms = 120;
constexpr double kReachedWithin = 1e-4;  // of r

// A shape as a function of a normal draw, in orthonormal Hermite polynomials from degree 1 on.
// Two shapes made from normals of correlation ρ have r = Σ aₙ·bₙ·ρⁿ (Mehler's formula).
std::vector<double> hermite_terms(const InputShape& shape) {
  constexpr double kStep = 0.004;
  constexpr int kSteps = 2500;  // to either side
  std::vector<double> roots;
  for (std::size_t n = 0; n <= kTerms; ++n) roots.push_back(std::sqrt(static_cast<double>(n)));
  std::vector<double> terms(kTerms);
  for (int i = -kSteps; i < kSteps; ++i) {
    const double z = (i + 0.5) * kStep;
    double before = 0;
    double term =
        shape.from_normal(z) * kStep * std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
    for (std::size_t n = 0; n < kTerms; ++n) {
      before = std::exchange(term, (z * term - roots[n] * before) / roots[n + 1]);
      terms[n] += term;
    }
  }
  return terms;
}

class Copula {
 public:
  explicit Copula(const Budget& budget) : budget_(budget) {}

  // The correlation of two normal draws that gives the inputs theirs.
  double normal_r(std::size_t i, std::size_t j) {
    const BudgetInput& a = budget_.inputs[i];
    const BudgetInput& b = budget_.inputs[j];
    const double r = budget_.correlation(i, j);
    if (r == 0) return 0;
    if (a.t_dof() != b.t_dof()) {
      throw SettingsError(
          "{}: {} and {} are correlated, and one follows a t distribution: the other must then "
          "be normal with the same degrees of freedom",
          budget_.source, a.name, b.name);
    }
    if (a.shape == b.shape) {
      if (a.shape.is_normal() || std::abs(r) == 1) return r;
      if (a.shape.distribution == Distribution::kTwoPoint)
        return std::sin(r * std::numbers::pi / 2);
    }
    const double most = reached(i, j, 1);
    if (std::abs(r) > most + kReachedWithin) {
      throw SettingsError("{}: {} ({}) and {} ({}) cannot have r = {}; these shapes allow ±{:.3f}",
                          budget_.source, a.name, a.shape.name(), b.name, b.shape.name(), r,
                          std::floor(most * 1000) / 1000);
    }
    double rho = 0.5;
    for (int halving = 2; halving < 45; ++halving) {
      rho += std::ldexp(reached(i, j, rho) < std::abs(r) ? 1 : -1, -halving);
    }
    return std::copysign(rho, r);
  }

 private:
  const std::vector<double>& terms_of(std::size_t input) {
    std::vector<double>& terms = terms_[input];
    if (terms.empty()) terms = hermite_terms(budget_.inputs[input].shape);
    return terms;
  }

  double reached(std::size_t i, std::size_t j, double rho) {
    const std::vector<double>& a = terms_of(i);
    const std::vector<double>& b = terms_of(j);
    double sum = 0;
    for (std::size_t n = kTerms; n-- > 0;) sum = (sum + a[n] * b[n]) * rho;
    return sum;
  }

  const Budget& budget_;
  std::map<std::size_t, std::vector<double>> terms_;
};

SquareMatrix mixing_root(const Budget& budget, const std::vector<std::size_t>& members) {
  Copula copula(budget);
  SquareMatrix matrix = SquareMatrix::Identity(members.size(), members.size());
  for (std::size_t i = 0; i < members.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      matrix(i, j) = matrix(j, i) = copula.normal_r(members[j], members[i]);
    }
  }
  std::optional<SquareMatrix> root = correlation_root(matrix);
  if (!root) {
    throw SettingsError(
        "{}: the correlations of {} and the inputs linked to it are too tight to be drawn with "
        "their shapes; make these inputs normal, or model their common cause as an input",
        budget.source, budget.inputs[members[0]].name);
  }
  return std::move(*root);
}

}  // namespace

std::optional<SquareMatrix> correlation_root(const SquareMatrix& matrix) {
  constexpr double kRounding = 1e-13;
  constexpr double kAllowance = 1e-6;
  if (matrix.size() == 0) return matrix;
  const auto [values, vectors] = eigenpairs(matrix);
  if (values[0] < -kAllowance) return std::nullopt;
  const Eigen::VectorXd sds =
      values.unaryExpr([](double value) { return value > kRounding ? std::sqrt(value) : 0; });
  return SquareMatrix(vectors * sds.asDiagonal() * vectors.transpose());
}

std::vector<InputGroup> input_groups(const Budget& budget) {
  std::vector<InputGroup> groups;
  std::vector<bool> taken(budget.inputs.size());
  for (std::size_t first = 0; first < taken.size(); ++first) {
    if (taken[first] || !budget.varies(first)) continue;
    std::vector<std::size_t> members{first};
    for (std::size_t done = 0; done < members.size(); ++done) {
      for (std::size_t i = first + 1; i < taken.size(); ++i) {
        if (taken[i] || !budget.varies(i) || budget.correlation(members[done], i) == 0) continue;
        taken[i] = true;
        members.push_back(i);
      }
    }
    std::ranges::sort(members);
    groups.push_back({members, mixing_root(budget, members)});
  }
  return groups;
}

}  // namespace sigmaray
