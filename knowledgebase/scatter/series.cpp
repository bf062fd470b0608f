#include "knowledgebase/scatter/series.h"

#include <cmath>
#include <vector>

#include "core/statistics.h"
#include "core/vec2.h"

namespace sigmaray {

SeriesSums::SeriesSums(std::span<const double> values, std::span<const std::size_t> cuts) {
  for (std::size_t stretch = 0, frame = 0; stretch <= cuts.size(); ++stretch) {
    std::vector<double> seen;
    for (; frame < (stretch < cuts.size() ? cuts[stretch] : values.size()); ++frame) {
      if (!std::isfinite(values[frame])) continue;
      if (!seen.empty()) step_squares += square(values[frame] - seen.back());
      seen.push_back(values[frame]);
    }
    if (seen.size() < 2) continue;
    const auto steps = static_cast<double>(seen.size() - 1);
    freedom += steps;
    squares += steps * sample_variance(seen);
  }
}

void SeriesSums::add(const SeriesSums& other) {
  freedom += other.freedom;
  squares += other.squares;
  step_squares += other.step_squares;
}

double SeriesSums::correlation() const {
  constexpr double kSignificant = 2.5;  // standard errors; chance exceeds it once in 160
  if (freedom < 2 || !(squares > 0)) return 0;
  const double found = 1 - step_squares / (2 * squares);
  const double error = std::sqrt((freedom - 1) / (freedom * (freedom + 2)));
  return found > kSignificant * error ? found : 0;
}

}  // namespace sigmaray
