// Chooses the number of trials that lets a frame be measured in time.
#pragma once

#include <algorithm>
#include <utility>

namespace sigmaray {

class FrameBudget {
 public:
  explicit FrameBudget(int min_trials) : min_trials_(min_trials) {}

  int trials(int planned) const {
    return std::clamp(static_cast<int>(share_ * planned), std::min(planned, min_trials_), planned);
  }

  // After each frame. One slow frame alone changes nothing.
  void note(double elapsed_ms, double budget_ms, int planned) {
    const double load = elapsed_ms / budget_ms;
    const double lasting = std::min(load, std::exchange(last_load_, load));
    if (lasting > kHighLoad)
      share_ = std::max(share_ * kLowLoad / lasting, 1.0 * min_trials_ / planned);
    if (load < kLowLoad) share_ *= kRecovery;
    share_ = std::min(share_, 1.0);
  }

 private:
  static constexpr double kHighLoad = 0.85;
  static constexpr double kLowLoad = 0.6;
  static constexpr double kRecovery = 1.2;

  int min_trials_;
  double share_ = 1;
  double last_load_ = 0;
};

}  // namespace sigmaray
