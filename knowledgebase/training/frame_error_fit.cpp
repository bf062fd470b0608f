#include "knowledgebase/training/frame_error_fit.h"

#include <Eigen/Cholesky>
#include <algorithm>

#include "core/transformed.h"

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
  Vec2 part_px;

  explicit Evidence(const CommonScatter& common)
      : observed(common.observed),
        from_noise(common.from_noise),
        units(common.units.transpose()),
        freedom(std::max(1, common.freedom)),
        part_px(common.part_px) {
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
    // A turn or magnification shows only as far as it is no shift, which has the first two rows.
    Square own = session.units;
    own.block<2, 2>(0, kRotation).setZero();
    reach += own.colwise().squaredNorm().transpose().array();
    motion += session.observed.trace();
  }
  reach.head<2>() = reach.head<2>().maxCoeff();
  // On a shorter lever than this, the rays would show their edge's roughness and not a turn or a
  // change of scale.
  constexpr double kMinLeverPx = 3;
  Eigen::Array<double, kSize, 1> least = Eigen::Array<double, kSize, 1>::Zero();
  least.segment<2>(kRotation) = square(kMinLeverPx) * reach[kToBright];
  return (reach > least).select(motion / reach, 0.0).matrix().asDiagonal();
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

// Without the errors that gain less than `min_gain`.
Solution simplest(std::span<const Evidence> evidence, double min_gain) {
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
    if (simpler.deviance > best.deviance + min_gain + kMinGain * (count - 1)) continue;
    best = simpler;
    start = without;
  }
  return best;
}

struct FitRule {
  double min_gain = kMinGain;
  double widening = 1;
  double pooled_freedom = 0;  // 0 keeps the directions apart
};

FrameErrors fit_errors(std::span<const CommonScatter> sessions, const FitRule& rule) {
  std::vector<Evidence> evidence(sessions.begin(), sessions.end());
  Solution best = simplest(evidence, rule.min_gain);
  for (Evidence& session : evidence) {
    const Vec2 shift_px = perpendicular(session.part_px);
    session.units.col(kRotation) -=
        shift_px.x * session.units.col(0) + shift_px.y * session.units.col(1);
  }
  const Solution about_part = simplest(evidence, rule.min_gain);
  const bool turns_about_part =
      about_part.covariance(kRotation, kRotation) > 0 && about_part.deviance < best.deviance;
  if (turns_about_part) best = about_part;
  if (rule.pooled_freedom > 0) pool_directions(best.covariance, rule.pooled_freedom);
  const Square covariance = square(rule.widening) * best.covariance;
  const auto sd = [&](int i) { return std::sqrt(std::max(0.0, covariance(i, i))); };
  const double both = sd(0) * sd(1);
  return {sd(0),
          sd(1),
          both > 0 ? std::clamp(covariance(0, 1) / both, -1.0, 1.0) : 0,
          sd(kRotation),
          sd(kMagnification),
          sd(kToBright),
          turns_about_part};
}

bool wanders(const CommonScatter& common) { return common.correlations.maxCoeff() > 0; }

}  // namespace

FittedErrors fit_frame_errors(Sessions sessions, Frames frames) {
  const std::vector<CommonScatter> whole =
      transformed(sessions, [](const SessionScatter* session) { return session->common; });
  double freedom = 0;
  for (const CommonScatter& common : whole) freedom += std::max(1, common.freedom);
  // Halfway up the ramp by which an observed scatter comes to count.
  const FitRule rule = frames == Frames::kFew ? FitRule{square(chance_limit(freedom) + 0.5),
                                                        few_frames_widening(freedom)}
                                              : FitRule{.pooled_freedom = freedom};
  const FrameErrors all = fit_errors(whole, rule);
  if (all.modes().empty() || std::ranges::none_of(whole, wanders)) return {all};

  std::vector<CommonScatter> quick = whole;
  for (CommonScatter& common : quick) {
    if (wanders(common)) common.observed = common.from_steps;
  }
  const FrameErrors each_frame = fit_errors(quick, rule);
  std::vector<CommonScatter> slow = whole;
  for (CommonScatter& common : slow) {
    common.expect(each_frame.modes(common.part_px));
    const MotionVector widening = common.correlations.unaryExpr([&](double correlation) {
      return correlation > 0 ? few_frames_widening(freedom, correlation) : 1;
    });
    common.observed = widening.asDiagonal() * common.observed * widening.asDiagonal();
  }
  const FrameErrors drift = fit_errors(slow, {});
  if (drift.modes().empty()) return {all};
  return {each_frame, drift};
}

}  // namespace sigmaray
