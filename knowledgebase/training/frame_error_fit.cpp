#include "knowledgebase/training/frame_error_fit.h"

#include <Eigen/Cholesky>
#include <algorithm>

namespace sigmaray {
namespace {

// The order of CommonScatter::units, after the shifts in x and y.
constexpr int kRotation = 2;
constexpr int kMagnification = 3;
constexpr int kToBright = 4;
constexpr int kSize = kMotions;

constexpr int kIterations = 200;
constexpr double kMinGain = 2.7;  // in twice the log-likelihood; one-sided 5 %

using Square = MotionMatrix;

struct Evidence {
  Square observed;
  Square from_noise;
  Square units;  // in columns
  double freedom = 0;

  explicit Evidence(const CommonScatter& common)
      : observed(common.observed),
        from_noise(common.from_noise),
        units(common.units.transpose()),
        freedom(std::max(1, common.freedom)) {
    // A variance of 0 marks an unused coordinate.
    for (double& variance : from_noise.diagonal()) variance += variance == 0 ? 1 : 1e-6;
  }
};

struct Solution {
  Square covariance;    // of the five errors; only the two shifts are correlated
  double deviance = 0;  // minus twice the log-likelihood
};

// Expectation-maximisation. Variances that start at 0 stay there, and none turns negative.
Solution solve_from(std::span<const Evidence> sessions, const Square& start) {
  Solution solution{start};
  Square& covariance = solution.covariance;
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    Square slope = Square::Zero();
    double freedom = 0;
    solution.deviance = 0;
    for (const Evidence& session : sessions) {
      const Eigen::LLT<Square> expected(session.from_noise +
                                        session.units * covariance * session.units.transpose());
      const Square whitened = expected.solve(session.units);
      slope +=
          session.freedom * whitened.transpose() * (session.observed * whitened - session.units);
      freedom += session.freedom;
      solution.deviance +=
          session.freedom * (2 * expected.matrixLLT().diagonal().array().log().sum() +
                             expected.solve(session.observed).trace());
    }
    const Square step = covariance * slope * covariance / freedom;
    covariance.diagonal() += step.diagonal();
    covariance(1, 0) = covariance(0, 1) += step(0, 1);
  }
  return solution;
}

// Each variance as large as all the motion seen. A shift that no session can see stays at
// that cautious figure; any other such error at 0.
Square generous_start(std::span<const Evidence> sessions) {
  Eigen::Array<double, kSize, 1> reach = Eigen::Array<double, kSize, 1>::Zero();
  double motion = 0;
  for (const Evidence& session : sessions) {
    reach += session.units.colwise().squaredNorm().transpose().array();
    motion += session.observed.trace();
  }
  reach.head<2>() = reach.head<2>().maxCoeff();
  return (reach > 1e-6 * reach[kToBright]).select(motion / reach, 0.0).matrix().asDiagonal();
}

// Shake that is the same in all directions, as far as the frames can tell, is one figure, known
// better.
void pool_directions(Square& covariance, double freedom) {
  constexpr double kChance = 6;  // chi-square of two degrees of freedom, at 5 %
  const double variance = (covariance(0, 0) + covariance(1, 1)) / 2;
  const double uneven = square(covariance(0, 0) - variance) + square(covariance(0, 1));
  if (freedom * uneven > kChance * square(variance)) return;
  covariance.topLeftCorner<2, 2>() = variance * Eigen::Matrix2d::Identity();
}

}  // namespace

FrameErrors fit_frame_errors(Sessions sessions) {
  std::vector<Evidence> evidence;
  for (const SessionScatter* session : sessions) evidence.emplace_back(session->common);
  Square start = generous_start(evidence);
  Solution best = solve_from(evidence, start);
  // Where the rays cannot tell two errors apart, the one tried later remains. A change of size is
  // then put down to magnification, which is the cautious guess for a larger part.
  const std::array<std::pair<int, int>, 4> groups{
      {{kRotation, 1}, {kToBright, 1}, {kMagnification, 1}, {0, 2}}};
  for (const auto& [first, count] : groups) {
    Square without = start;
    without.diagonal().segment(first, count).setZero();
    const Solution simpler = solve_from(evidence, without);
    if (simpler.deviance > best.deviance + kMinGain * count) continue;
    best = simpler;
    start = without;
  }
  double freedom = 0;
  for (const Evidence& session : evidence) freedom += session.freedom;
  pool_directions(best.covariance, freedom);
  const auto sd = [&](int i) { return std::sqrt(std::max(0.0, best.covariance(i, i))); };
  const double both = sd(0) * sd(1);
  return {sd(0),
          sd(1),
          both > 0 ? std::clamp(best.covariance(0, 1) / both, -1.0, 1.0) : 0,
          sd(kRotation),
          sd(kMagnification),
          sd(kToBright)};
}

}  // namespace sigmaray
