#include "calib_fit/grid_solver.h"

#include <Eigen/Cholesky>
#include <utility>

namespace sigmaray {
namespace {

using Eigen::MatrixXd, Eigen::VectorXd;

constexpr Eigen::Index kTerms = kGridTermCount;
constexpr Eigen::Index kPoseTerms = 3;

// Distortion bends a dot, so its true centre is that of a circle through its mapped outline.
Vec2 mapped_centre(const GridMapping& mapping, const GridDot& seen) {
  constexpr double kSlant = std::numbers::sqrt2 / 2;
  constexpr std::array<Vec2, 4> kWays{{{1, 0}, {kSlant, kSlant}, {0, 1}, {-kSlant, kSlant}}};
  // The centre lies on the bisector of each chord between opposite points.
  const Vec2 origin = mapping(seen.centre_px);
  Vec2 row_x;
  Vec2 row_y;
  Vec2 right;
  for (const Vec2 way : kWays) {
    const Vec2 arm = seen.radius_toward(way) * way;
    const Vec2 from = mapping(seen.centre_px - arm) - origin;
    const Vec2 chord = mapping(seen.centre_px + arm) - origin - from;
    row_x += chord.x * chord;
    row_y += chord.y * chord;
    right += dot(chord, from + chord / 2) * chord;
  }
  return origin + Vec2{cross(right, row_y), cross(row_x, right)} / cross(row_x, row_y);
}

// An image's mapped dots and the perfect grid of pitch 1 turned onto them, both about their means.
struct AlignedDots {
  std::vector<Vec2> mapped;
  std::vector<Vec2> ideal;

  AlignedDots(const GridView& view, const GridTerms& terms) {
    const GridMapping mapping(terms, view.width, view.height);
    for (const auto& [index, seen] : view.dots) {
      mapped.push_back(mapped_centre(mapping, seen));
      ideal.push_back({1.0 * index[0], 1.0 * index[1]});
    }
    for (std::vector<Vec2>* points : {&mapped, &ideal}) {
      Vec2 sum;
      for (const Vec2 point : *points) sum += point;
      for (Vec2& point : *points) point += -sum / static_cast<double>(points->size());
    }
    Vec2 turn;
    for (std::size_t i = 0; i < ideal.size(); ++i) {
      turn += {dot(ideal[i], mapped[i]), cross(ideal[i], mapped[i])};
    }
    turn = normalized(turn);
    for (Vec2& point : ideal) point = turn.x * point + turn.y * perpendicular(point);
  }

  Vec2 residual(std::size_t i, double pitch_px) const { return mapped[i] - pitch_px * ideal[i]; }
};

// Normal equations, with the poses eliminated.
struct Equations {
  MatrixXd matrix = MatrixXd::Zero(kTerms, kTerms);
  VectorXd right = VectorXd::Zero(kTerms);
  double squares = 0;
  double count = 0;

  Equations(const std::vector<GridView>& views, const GridSolution& solution) {
    for (const GridView& view : views) add(view, solution);
  }

  void add(const GridView& view, const GridSolution& solution) {
    const AlignedDots alignment(view, solution.terms);
    std::vector<Vec2> points;
    for (const auto& entry : view.dots) points.push_back(entry.second.centre_px);
    MatrixXd slopes = slopes_of({solution.terms, view.width, view.height}, points, solution.free);
    MatrixXd pose = MatrixXd::Zero(slopes.rows(), kPoseTerms);
    VectorXd residuals(slopes.rows());
    for (Eigen::Index i = 0; i < std::ssize(points); ++i) {
      const Vec2 residual = alignment.residual(i, solution.pitch_px);
      residuals(2 * i) = residual.x;
      residuals(2 * i + 1) = residual.y;
      pose(2 * i, 0) = pose(2 * i + 1, 1) = 1;
      pose(2 * i, 2) = -alignment.ideal[i].y;
      pose(2 * i + 1, 2) = alignment.ideal[i].x;
    }
    pose.colwise().normalize();  // the columns are orthogonal already
    slopes -= pose.lazyProduct(MatrixXd(pose.transpose().lazyProduct(slopes)));
    matrix += slopes.transpose().lazyProduct(slopes);
    right -= slopes.transpose() * residuals;
    squares += residuals.squaredNorm();
    count += static_cast<double>(residuals.size());
  }

  // The inverse matrix and the step. Wide priors about 0 hold what the dots leave open, such as the
  // centre of a lens that hardly distorts.
  std::pair<MatrixXd, VectorXd> solve(const GridSolution& solution, double variance) const {
    VectorXd priors = VectorXd::Constant(kTerms, variance / square(2));
    priors(kLensCentreXTerm) = priors(kLensCentreYTerm) = variance / square(0.1);
    MatrixXd held = matrix;
    held.diagonal() += priors;
    MatrixXd inverse = held.ldlt().solve(MatrixXd::Identity(kTerms, kTerms));
    for (Eigen::Index term = 0; term < kTerms; ++term) {
      if (!solution.free[term]) inverse(term, term) = 0;
    }
    return {inverse, inverse * (right - priors.cwiseProduct(vector_of(solution.terms)))};
  }
};

}  // namespace

GridSolution solve_similarity(const std::vector<GridView>& views) {
  double products = 0;
  double squares = 0;
  for (const GridView& view : views) {
    const AlignedDots alignment(view, {});
    for (std::size_t i = 0; i < alignment.ideal.size(); ++i) {
      products += dot(alignment.ideal[i], alignment.mapped[i]);
      squares += dot(alignment.ideal[i], alignment.ideal[i]);
    }
  }
  return {.pitch_px = products / squares};
}

GridSolution solve_terms(const std::vector<GridView>& views, GridSolution start, TermSet free) {
  GridSolution solution = start;
  solution.free = free;
  Equations equations(views, solution);
  for (int iteration = 0; iteration < 30; ++iteration) {
    const double variance = equations.squares / equations.count + 1e-8;
    VectorXd step = equations.solve(solution, variance).second;
    if (step.dot(equations.matrix * step) < 0.01 * variance) break;
    bool better = false;
    for (int halving = 0; halving < 6 && !better; ++halving, step /= 2) {
      GridSolution trial = solution;
      trial.terms = terms_of(vector_of(solution.terms) + step);
      Equations next(views, trial);
      better = next.squares < equations.squares;
      if (better) {
        solution = trial;
        equations = std::move(next);
      }
    }
    if (!better) break;
  }
  const double scale = std::exp(std::exchange(solution.terms[kScaleTerm], 0));
  solution.pitch_px /= scale;
  solution.squares = equations.squares / square(scale);
  return solution;
}

std::vector<ResidualField> residuals_of(const std::vector<GridView>& views,
                                        const GridSolution& solution) {
  std::vector<ResidualField> fields;
  for (const GridView& view : views) {
    const AlignedDots alignment(view, solution.terms);
    ResidualField& field = fields.emplace_back();
    for (const auto& entry : view.dots) {
      field.emplace_hint(field.end(), entry.first,
                         alignment.residual(field.size(), solution.pitch_px));
    }
  }
  return fields;
}

std::array<GridTerms, kGridTermCount> covariance_of(const std::vector<GridView>& views,
                                                    const GridSolution& solution, TermSet wider,
                                                    double variance) {
  GridSolution widened = solution;
  widened.free |= wider;
  const auto [inverse, step] = Equations(views, widened).solve(widened, variance);
  const MatrixXd covariance = variance * inverse + step * step.transpose();
  std::array<GridTerms, kGridTermCount> rows{};
  for (Eigen::Index i = 0; i < kTerms; ++i) {
    rows[i] = terms_of((covariance.col(i) + covariance.row(i).transpose()) / 2);
  }
  return rows;
}

}  // namespace sigmaray
