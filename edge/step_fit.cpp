#include "edge/step_fit.h"

#include <algorithm>

#include "core/linear_algebra.h"
#include "edge/normal_table.h"

namespace sigmaray {
namespace {

constexpr double kMinBlur = 0.12;  // below this the samples cannot tell blur from position
constexpr int kMaxIterations = 60;
constexpr double kFitSettled = 1e-4;

using Parameters = Vector<4>;  // dark, bright, position, blur

Step moved(const Step& step, const Parameters& by) {
  return {step.dark + by[0], step.bright + by[1], step.position + by[2], step.blur + by[3]};
}

// The unit step at a border between two samples.
struct Border {
  double integral = 0;
  double level = 0;
  double density = 0;

  Border(const Step& step, double place) {
    const double z = (place - step.position) / step.blur;
    const Normal normal = normal_at(z);
    level = normal.below;
    density = normal.density;
    integral = step.blur * (z * level + density);
  }
};

struct Problem {
  const Profile* profile;
  const GreyNoise* noise;
  StepWindow window;

  // Calls visit(sample, weight, residual, derivatives) over the window.
  template <typename Visit>
  void for_each_sample(const Step& step, Visit visit) const {
    const double from = step.position - window.before;
    const double to = step.position + window.after;
    const int first = std::max(0, static_cast<int>(std::floor(from)));
    const int last = std::min(profile->size() - 1, static_cast<int>(std::ceil(to)));
    const double height = step.bright - step.dark;
    Border left(step, first - 0.5);
    for (int i = first; i <= last; ++i) {
      const Border right(step, i + 0.5);
      const double share = right.integral - left.integral;
      const double model = step.dark + height * share;
      const double inside = std::min({1.0, i + 1 - from, to + 1 - i});
      visit(i, inside / (profile->noise_gain(i) * noise->variance(model)),
            profile->grey()[i] - model,
            Parameters{1 - share, share, height * (left.level - right.level),
                       height * (right.density - left.density)});
      left = right;
    }
  }

  // The normal equations; their right side is zero at the solution.
  std::pair<Matrix<4>, Parameters> equations(const Step& step) const {
    Matrix<4> matrix{};
    Parameters right{};
    for_each_sample(step, [&](int, double weight, double residual, const Parameters& slope) {
      right += weight * residual * slope;
      matrix.noalias() += weight * slope * slope.transpose();
    });
    return {matrix, right};
  }
};

void hold_blur(Matrix<4>& matrix, Parameters& right) {
  matrix.row(3).setZero();
  matrix.col(3).setZero();
  matrix(3, 3) = 1;
  right[3] = 0;
}

// A blur that the samples hardly show would otherwise swing wildly.
void steady_blur(Matrix<4>& matrix) { matrix(3, 3) += 1e-3 * matrix(2, 2); }

}  // namespace

double Step::at(double sample) const {
  const double share = Border(*this, sample + 0.5).integral - Border(*this, sample - 0.5).integral;
  return dark + (bright - dark) * share;
}

double step_half_width_px(double blur_px) { return 6 * blur_px + 3; }

std::optional<Step> fit_step(const Profile& profile, const GreyNoise& noise, StepWindow window,
                             const Step& start) {
  const Problem problem{&profile, &noise, window};
  const double reach = std::max(window.before, window.after);
  Step step = start;
  step.blur = std::max(step.blur, 2 * kMinBlur);
  Parameters previous{};
  double damping = 1;
  for (int iteration = 0; iteration < kMaxIterations; ++iteration) {
    auto [matrix, right] = problem.equations(step);
    steady_blur(matrix);
    std::optional<Parameters> change = solve(matrix, right);
    if (change && step.blur <= kMinBlur && (*change)[3] < 0) {
      hold_blur(matrix, right);
      change = solve(matrix, right);
    }
    if (!change) return std::nullopt;
    Parameters& by = *change;
    const double size = std::max(std::abs(by[2]), std::abs(by[3]) / 4);
    const bool overshot = by[2] * previous[2] + by[3] * previous[3] < 0 &&
                          size > std::max(std::abs(previous[2]), std::abs(previous[3]) / 4) / 2;
    if (overshot) damping = std::max(0.1, 0.6 * damping);
    previous = by;
    const double stride =
        std::max(std::abs(by[2]) / (0.5 + step.blur), 2 * std::abs(by[3]) / step.blur);
    by *= damping / std::max(1.0, stride);
    step = moved(step, by);
    step.blur = std::max(step.blur, kMinBlur);
    if (std::abs(step.position - start.position) > reach / 2 || step.blur > reach ||
        step.bright <= step.dark) {
      return std::nullopt;
    }
    if (size < kFitSettled) return step;
  }
  return std::nullopt;
}

std::vector<double> step_sensitivities(const Profile& profile, const GreyNoise& noise,
                                       StepWindow window, const Step& fitted) {
  // Implicit differentiation of the normal equations, whose own slope is taken numerically.
  constexpr double kNudge = 1e-4;
  const Problem problem{&profile, &noise, window};
  const Parameters at_solution = problem.equations(fitted).second;
  Matrix<4> transposed{};
  for (int a = 0; a < 4; ++a) {
    const Parameters nudged = problem.equations(moved(fitted, kNudge * Parameters::Unit(a))).second;
    transposed.row(a) = (at_solution - nudged) / kNudge;
  }
  Parameters position{0, 0, 1, 0};
  if (fitted.blur <= kMinBlur) hold_blur(transposed, position);
  steady_blur(transposed);
  const std::optional<Parameters> row = solve(transposed, position);
  if (!row) return {};
  std::vector<double> sensitivities(profile.size());
  problem.for_each_sample(fitted, [&](int i, double weight, double, const Parameters& slope) {
    sensitivities[i] = weight * row->dot(slope);
  });
  return sensitivities;
}

}  // namespace sigmaray
