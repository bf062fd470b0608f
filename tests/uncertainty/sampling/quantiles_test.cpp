#include "uncertainty/sampling/quantiles.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "tests/uncertainty/vector_targets.h"

#include "uncertainty/sampling/draws.h"
#include "uncertainty/sampling/shortest_interval.h"

namespace sigmaray {
namespace {

double sorted_quantile(const std::vector<float>& sorted, double share) {
  const double place = std::clamp(share * sorted.size() - 0.5, 0.0, sorted.size() - 1.0);
  const auto below = static_cast<std::size_t>(place);
  const double next = sorted[std::min(below + 1, sorted.size() - 1)];
  return sorted[below] + (place - below) * (next - sorted[below]);
}

void expect_as_sorted(const std::vector<float>& values) {
  std::vector<float> sorted = values;
  std::vector<float> magnitudes = values;
  for (float& value : magnitudes) value = std::abs(value);
  std::sort(sorted.begin(), sorted.end());
  std::sort(magnitudes.begin(), magnitudes.end());
  const double rounding = 1e-11 * magnitudes.back();
  on_every_target([&] {
    for (const std::size_t per_mille : {0, 500, 683, 950, 990, 999, 1000}) {
      const double coverage = per_mille / 1000.0;
      const Interval interval = central_interval(values, coverage);
      EXPECT_NEAR(interval.lower, sorted_quantile(sorted, (1 - coverage) / 2), rounding);
      EXPECT_NEAR(interval.upper, sorted_quantile(sorted, (1 + coverage) / 2), rounding);
      const std::size_t within = std::max<std::size_t>(1, (per_mille * values.size() + 999) / 1000);
      EXPECT_EQ(symmetric_half_width(values, coverage), magnitudes[within - 1]);
    }
  });
}

TEST(Quantiles, TheShortestIntervalEqualsThatOfAFullSort) {
  for (const std::size_t count : {2, 7, 100, 5003}) {
    for (const double coverage : {0.3, 0.51, 0.95, 0.9999}) {
      for (const float steps : {1.0F, 1e6F}) {  // with many ties, and with none
        std::vector<float> values(padded_trials(count));
        draw_normals(count, 0, values);
        values.resize(count);
        for (float& value : values) value = std::round(steps * (std::exp(value) - 2));
        const Interval found = shortest_interval(values, coverage);
        std::ranges::sort(values);
        const auto held = std::clamp<std::size_t>(std::llround(coverage * count), 1, count - 1);
        std::size_t best = 0;
        for (std::size_t i = 1; i + held < count; ++i) {
          if (values[i + held] - values[i] < double{values[best + held]} - values[best]) best = i;
        }
        EXPECT_EQ(found.lower, values[best]);
        EXPECT_EQ(found.upper, values[best + held]);
      }
    }
  }
}

TEST(Quantiles, EqualThoseOfAFullSortForAnyShapeAndCount) {
  std::mt19937 random(1);
  std::normal_distribution<float> normal;
  const std::function<float(int)> shapes[] = {
      [&](int) { return normal(random); },
      [&](int) { return 1e4F + normal(random); },
      [&](int) { return normal(random) / normal(random); },
      [&](int) { return std::exp(3 * normal(random)); },
      [&](int) { return std::round(3 * normal(random)); },
      [&](int) { return normal(random) > 1.96F ? 1.0F : -2.0F; },
      [&](int) { return 7.0F; },
      [&](int i) { return normal(random) * (i < 600 ? 100 : 1); },
      [&](int i) { return static_cast<float>(i); },
      [&](int i) { return -std::abs(i - 5000.0F); }};
  for (std::size_t shape = 0; shape < std::size(shapes); ++shape) {
    for (const int count : {2, 3, 9, 16, 17, 100, 1001, 2048, 10000, 20011}) {
      SCOPED_TRACE(testing::Message() << "shape " << shape << ", count " << count);
      std::vector<float> values(count);
      for (int i = 0; i < count; ++i) values[i] = shapes[shape](i);
      expect_as_sorted(values);
    }
  }
}

TEST(Moments, LoseNoDigitsToALargeMeanOrCount) {
  for (const std::size_t count : {2, 14, 102, 10'000'000}) {
    std::vector<float> values(count);
    for (std::size_t i = 0; i < count; ++i) values[i] = i % 2 == 0 ? 1e6F : 1e6F + 0.25F;
    on_every_target([&] {
      const Moments moments = moments_of(values);
      EXPECT_NEAR(moments.mean, 1e6 + 0.125, 1e-9);
      EXPECT_NEAR(moments.sd, 0.125 * std::sqrt(count / (count - 1.0)), 1e-12);
    });
  }
}

TEST(Moments, OfAConstantHaveNoSpread) {
  on_every_target([] { EXPECT_EQ(moments_of(std::vector<float>(101, 0.1F)).sd, 0); });
}

}  // namespace
}  // namespace sigmaray
