// What the edge criteria themselves leave on a bench that has no offset.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/statistics.h"
#include "derive/bench_part.h"
#include "derive/derivations.h"

namespace sigmaray {
namespace {

Result measure_scene(const Scene& scene, const CameraModel& camera, const std::string& plan) {
  ThreadPool pool(1);
  const Image image = Simulator(scene, camera).frame(0);
  return Inspector(parse_plan("trials = 1000\n" + plan, "plan"), {}, pool)
      .measure(image.view(), "scene");
}

// The largest error of an edge along a column, over its places between two pixels.
double largest_pull_px(std::string_view criterion, double blur_px) {
  constexpr int kPlaces = 32;
  const std::string plan = fmt::format(
      "edge.criterion = '{}'\ncharacteristic = [{{name = 'x', kind = 'x', of = 'e'}}]\n"
      "element = [{{name = 'e', kind = 'line', from = [32, 16], to = [32, 48], rays = 8}}]",
      criterion);
  double largest_px = 0;
  for (int place = 0; place < kPlaces; ++place) {
    const double x = 32 + 1.0 * place / kPlaces;
    const Scene scene{.width = 64,
                      .height = 64,
                      .blur_px = blur_px,
                      .bars = {{{x + 100, 32}, 200, 200, 0, -170}}};
    const Result result = measure_scene(scene, CameraModel::noiseless(), plan);
    largest_px = std::max(largest_px, std::abs(result.characteristics[0].estimate.value - x));
  }
  return largest_px;
}

}  // namespace

// The Gaussian on a floor that no blur's pull exceeds.
std::vector<Derived> derive_pixel_pull(int /*scenes*/) {
  const double floor_px = largest_pull_px("dynamic-threshold", 1.2);
  const double sharp_px = largest_pull_px("dynamic-threshold", 0) - floor_px;
  double fading_px = 0;
  double fit_share = 0;
  for (int step = 1; step <= 10; ++step) {
    const double blur_px = 0.1 * step;
    const double share = (largest_pull_px("dynamic-threshold", blur_px) - floor_px) / sharp_px;
    if (share > 0 && share < 1)
      fading_px = std::max(fading_px, blur_px / std::sqrt(-std::log(share)));
  }
  for (int step = 0; step <= 10; ++step) {
    const double bound_px = floor_px + sharp_px * std::exp(-square(0.1 * step / fading_px));
    fit_share = std::max(fit_share, largest_pull_px("profile-fit", 0.1 * step) / bound_px);
  }
  return {{"image_budget_terms kBlurredPullPx", floor_px},
          {"image_budget_terms kSharpPullPx", sharp_px},
          {"image_budget_terms kPullFadingPx", fading_px},
          {"image_budget_terms kFitPullShare", fit_share}};
}

// Root mean squares in diffuse light, for a camera with a fixed pattern of 0.5 %.
std::vector<Derived> derive_criterion(int scenes) {
  std::vector<double> offsets_px;
  std::vector<double> excesses;
  std::vector<double> curvature_shares;
  for (int i = 0; i < scenes; ++i) {
    const std::uint64_t seed = kFirstDerivingSeed + i;
    Bench bench = random_bench(i % 2 == 0 ? "diffuse" : "sharpened", seed);
    bench.camera.gain_pattern = 0.005;
    const BenchPart part(bench, seed);
    const Result result = part.measure();
    offsets_px.push_back(part.offset_px(result));
    if (i % 2 != 0) continue;

    std::vector<double> in_u;
    for (const PointResult& point : result.elements[0].points) {
      if (point.status == RayStatus::kOk)
        in_u.push_back(result.elements[0].fit.residual(point.position) / point.u);
    }
    excesses.push_back(rms(in_u));

    const double radius_px = 5 + 5.0 * i / scenes;
    const Scene dot{.width = 64, .height = 64, .discs = {{{32.3, 31.6}, radius_px, -170}}};
    const ElementResult small =
        measure_scene(
            bench.showing(dot), CameraModel::noiseless(),
            fmt::format(
                "characteristic = [{{name = 'r', kind = 'radius', of = 'c'}}]\nelement = "
                "[{{name = 'c', kind = 'circle', center = [32, 32], radius = {}, search = 4}}]",
                radius_px))
            .elements[0];
    if (small.ok())
      curvature_shares.push_back((small.fit.radius - radius_px) /
                                 (square(small.blur_px) / (2 * radius_px)));
  }
  return {{"offset_bounds kCriterionPx", rms(offsets_px)},
          {"form_split kHiddenNoise", rms(excesses)},
          {"image_budget_terms kCurvatureShare", rms(curvature_shares)}};
}

}  // namespace sigmaray
