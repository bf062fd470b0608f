#include "tests/inspection/accuracy_study.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <map>

#include "core/statistics.h"
#include "inspection/noise/noise_gatherer.h"

namespace sigmaray::test {

Scene Plate::scene() const {
  return {.width = 200,
          .height = 200,
          .background_grey = light_grey,
          .blur_px = blur_px,
          .discs = {{{100.3, 99.6}, radius_px, light_grey - dark_grey}},
          .bars = {{{100.1, 100.2}, 150, 150, angle_deg, dark_grey - light_grey}}};
}

Plan Plate::plan(std::string_view settings, int bore_rays) const {
  const Bar bar = scene().bars[0];
  const auto line = [&](const char* name, Vec2 from, Vec2 to) {
    const Vec2 a = bar.point_at(from.x, from.y), b = bar.point_at(to.x, to.y);
    return fmt::format(
        "{{name='{}', kind='line', from=[{},{}], to=[{},{}], rays=20, search=10}},\n", name, a.x,
        a.y, b.x, b.y);
  };
  return parse_plan(
      fmt::format(R"({}
element = [
  {{name='bore', kind='circle', center=[100,100], radius={}, rays={}, search=10}},
  {}{}{}]
characteristic = [
  {{name='diameter', kind='diameter', of='bore'}},
  {{name='x', kind='x', of='bore'}},
  {{name='y', kind='y', of='bore'}},
  {{name='width', kind='distance', of=['left','right']}},
  {{name='wall', kind='distance', of=['bore','top']}},
  {{name='angle', kind='angle', of=['left','top']}},
])",
                  settings, radius_px, bore_rays, line("left", {-0.5, -0.4}, {-0.5, 0.4}),
                  line("right", {0.5, -0.4}, {0.5, 0.4}), line("top", {-0.4, -0.5}, {0.4, -0.5})),
      "plate");
}

CameraNoise noise_of(const Simulator& camera, int frames) {
  NoiseGatherer gatherer;
  for (int i = 0; i < frames; ++i)
    gatherer.add(InputImage::owning({"", camera.frame(1'000'000 + i)}));
  return gatherer.noise();
}

Study study(const Plan& plan, const MeasurementContext& context, const Simulator& camera,
            int frames) {
  ThreadPool pool;
  const Result predicted = Inspector(plan, context, pool).measure(camera.frame(frames).view(), "");
  Plan quick = plan;
  quick.trials = 100;
  const Inspector inspector(quick, context, pool);
  std::vector<std::vector<double>> values(plan.characteristics.size());
  std::map<std::pair<int, int>, std::vector<double>> offsets;
  for (int frame = 0; frame < frames; ++frame) {
    const Result result = inspector.measure(camera.frame(frame).view(), "");
    EXPECT_TRUE(result.complete());
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i].push_back(result.characteristics[i].estimate.value);
    }
    for (int e = 0; e < std::ssize(result.elements); ++e) {
      for (int i = 0; i < std::ssize(result.elements[e].points); ++i) {
        const PointResult& point = result.elements[e].points[i];
        if (point.status != RayStatus::kOk) continue;
        offsets[{e, i}].push_back(dot(point.position, point.ray.direction));
      }
    }
  }
  Study ratios;
  for (std::size_t i = 0; i < values.size(); ++i) {
    ratios.characteristics.push_back(predicted.characteristics[i].estimate.u_repeat /
                                     std::sqrt(sample_variance(values[i])));
  }
  for (const auto& [index, seen] : offsets) {
    ratios.points.push_back(predicted.elements[index.first].points[index.second].u /
                            std::sqrt(sample_variance(seen)));
  }
  return ratios;
}

double mean_miss(const std::vector<double>& ratios) {
  double sum = 0;
  for (const double ratio : ratios) sum += std::abs(ratio - 1);
  return sum / static_cast<double>(ratios.size());
}

double worst_miss(const std::vector<double>& ratios) {
  const auto [low, high] = std::ranges::minmax(ratios);
  return std::max(1 - low, high - 1);
}

}  // namespace sigmaray::test
