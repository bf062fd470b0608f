#include "knowledgebase/frame_error_fit.h"

#include <Eigen/Cholesky>
#include <algorithm>

namespace sigmaray {
namespace {

// Shake is a sum of shakes along several directions, which keeps every variance positive.
constexpr int kDirections = 8;
constexpr int kRotation = kDirections;
constexpr int kMagnification = kDirections + 1;
constexpr int kToBright = kDirections + 2;
constexpr int kParts = kDirections + 3;

constexpr int kIterations = 150;
constexpr double kLeastGain = 2.7;  // in twice the log-likelihood; one-sided 5 %

using Square = Eigen::Matrix<double, kMotions, kMotions>;
using Variances = Eigen::Array<double, kParts, 1>;

Vec2 direction(int part, double axis_rad) {
  return unit_vector(axis_rad + radians(180.0 * part / kDirections));
}

struct Evidence {
  Square observed;
  Square from_noise;
  Eigen::Matrix<double, kMotions, kParts> parts;
  double freedom = 0;

  Evidence(const CommonScatter& common, double axis_rad) : freedom(std::max(1, common.freedom)) {
    for (int a = 0; a < Square::RowsAtCompileTime; ++a) {
      for (int b = 0; b < Square::RowsAtCompileTime; ++b) {
        observed(a, b) = common.observed[a][b];
        from_noise(a, b) = common.from_noise[a][b];
      }
      from_noise(a, a) += common.from_noise[a][a] == 0 ? 1 : 1e-6;  // 0 marks an unused coordinate
      for (int part = 0; part < kParts; ++part) {
        parts(a, part) = part < kDirections ? dot(direction(part, axis_rad),
                                                  {common.units[0][a], common.units[1][a]})
                                            : common.units[2 + part - kDirections][a];
      }
    }
  }
};

struct Solution {
  Variances variances;
  double deviance = 0;  // minus twice the log-likelihood
};

// The minorise-maximise iteration for variance components (Zhou, Hu, Zhou and Lange 2019).
// Variances that start at 0 stay there.
Solution solve_from(std::span<const Evidence> sessions, const Variances& start) {
  Solution solution{start};
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    Variances seen = Variances::Zero();
    Variances expected = Variances::Constant(1e-300);
    solution.deviance = 0;
    for (const Evidence& session : sessions) {
      const Eigen::LLT<Square> covariance(session.from_noise +
                                          session.parts * solution.variances.matrix().asDiagonal() *
                                              session.parts.transpose());
      const Square inverse = covariance.solve(Square::Identity());
      for (int part = 0; part < kParts; ++part) {
        const Eigen::Matrix<double, kMotions, 1> whitened = inverse * session.parts.col(part);
        seen[part] += session.freedom * whitened.dot(session.observed * whitened);
        expected[part] += session.freedom * whitened.dot(session.parts.col(part));
      }
      solution.deviance +=
          session.freedom * (2 * covariance.matrixLLT().diagonal().array().log().sum() +
                             inverse.cwiseProduct(session.observed).sum());
    }
    solution.variances *= (seen / expected).max(0).sqrt();
  }
  return solution;
}

// As large as all the motion seen; 0 for what no session can see.
Variances generous_start(std::span<const Evidence> sessions) {
  Variances reach = Variances::Zero();
  double motion = 0;
  for (const Evidence& session : sessions) {
    reach += session.parts.colwise().squaredNorm().transpose().array();
    motion += session.observed.trace();
  }
  return (reach > 1e-6 * reach[kToBright]).select(motion / reach, 0.0);
}

FrameErrors errors_of(const Variances& variances, double axis_rad) {
  Vec2 squares;
  double product = 0;
  for (int part = 0; part < kDirections; ++part) {
    const Vec2 along = direction(part, axis_rad);
    squares += variances[part] * Vec2{square(along.x), square(along.y)};
    product += variances[part] * along.x * along.y;
  }
  const double both = std::sqrt(squares.x * squares.y);
  return {std::sqrt(squares.x),
          std::sqrt(squares.y),
          both > 0 ? product / both : 0,
          std::sqrt(variances[kRotation]),
          std::sqrt(variances[kMagnification]),
          std::sqrt(variances[kToBright])};
}

std::vector<Evidence> evidence_of(Sessions sessions, double axis_rad) {
  std::vector<Evidence> evidence;
  for (const SessionScatter* session : sessions) evidence.emplace_back(session->common, axis_rad);
  return evidence;
}

// One of the directions must lie along the shake's main axis, or a one-way shake reads too small.
double main_axis_rad(Sessions sessions) {
  double axis_rad = 0;
  for (int pass = 0; pass < 2; ++pass) {
    const std::vector<Evidence> evidence = evidence_of(sessions, axis_rad);
    const FrameErrors seen =
        errors_of(solve_from(evidence, generous_start(evidence)).variances, axis_rad);
    axis_rad = std::atan2(2 * seen.shake_correlation * seen.shake_x_px * seen.shake_y_px,
                          square(seen.shake_x_px) - square(seen.shake_y_px)) /
               2;
  }
  return axis_rad;
}

}  // namespace

FrameErrors fit_frame_errors(Sessions sessions) {
  const double axis_rad = main_axis_rad(sessions);
  const std::vector<Evidence> evidence = evidence_of(sessions, axis_rad);
  Variances start = generous_start(evidence);
  Solution best = solve_from(evidence, start);
  // Where the rays cannot tell two errors apart, the one tried later remains. A change of size is
  // then put down to magnification, which is the cautious guess for a larger part.
  const std::array<std::pair<int, int>, 4> groups{
      {{kRotation, 1}, {kToBright, 1}, {kMagnification, 1}, {0, kDirections}}};
  for (const auto& [first, count] : groups) {
    Variances without = start;
    without.segment(first, count) = 0;
    const Solution simpler = solve_from(evidence, without);
    if (simpler.deviance > best.deviance + kLeastGain * (count > 1 ? 2 : 1)) continue;
    best = simpler;
    start = without;
  }
  return errors_of(best.variances, axis_rad);
}

}  // namespace sigmaray
