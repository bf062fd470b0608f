#include "derive/bench_part.h"

#include <fmt/core.h>

#include "core/formats/transfer_toml.h"
#include "core/random_stream.h"

namespace sigmaray {
namespace {

std::string declaration_of(const Bench& bench) {
  const Optics optics = bench.optics.value_or(Optics{});
  return fmt::format("optics = {{light = '{}', gamma = {}, thickness = {}, aperture = 0.1}}\n",
                     optics.source ? "collimated" : "diffuse",
                     format_transfer(bench.camera.transfer), 10 * optics.wall_px);
}

std::string bar_plan(const Bar& bar) {
  std::string plan =
      "trials = 4000\ncharacteristic = [{name = 'size', kind = 'distance', of = ['-0.5', '0.5']}]\n"
      "element = [";
  for (const double side : {-0.5, 0.5}) {
    const Vec2 from = bar.point_at(-0.08, side);
    const Vec2 to = bar.point_at(0.08, side);
    plan += fmt::format(
        "{{name = '{}', kind = 'line', from = [{}, {}], to = [{}, {}], search = 12, rays = 30}},",
        side, from.x, from.y, to.x, to.y);
  }
  return plan + "]\n";
}

std::string circle_plan(double size_px) {
  std::string plan = fmt::format(
      "trials = 4000\nelement = [{{name = 'c', kind = 'circle', center = [64, 64], radius = "
      "{:.0f}, "
      "search = 12, rays = 60}}]\ncharacteristic = [",
      size_px / 2);
  for (const char* kind : {"diameter", "x", "y", "roundness"})
    plan += fmt::format("{{name = '{0}', kind = '{0}', of = 'c'}},", kind);
  return plan + "]\n";
}

}  // namespace

BenchPart::BenchPart(const Bench& bench, std::uint64_t seed)
    : kind(static_cast<PartKind>(seed % 3)), optics(declaration_of(bench)) {
  SplitMix random{named_subkey(seed, "part")};
  const auto between = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random() >> 11) * 0x1p-53;
  };
  size_px = between(40, 84);
  centre_px = {between(63, 65), between(63, 65)};
  const double dark = between(8, 35);
  const double step = kBenchLightGrey - dark;
  Scene scene{128, 128, kind == PartKind::kHole ? dark : kBenchLightGrey};
  if (kind == PartKind::kBar) {
    // One bar in four lies along the rows, where the profile is sampled most coarsely.
    const double angle_deg = between(0, 1) < 0.25 ? 0 : between(-20, 20);
    plan = bar_plan(scene.bars.emplace_back(Bar{centre_px, 400, size_px, angle_deg, -step}));
  } else {
    scene.discs.push_back({centre_px, size_px / 2, kind == PartKind::kHole ? step : -step});
    plan = circle_plan(size_px);
  }
  image = Simulator(bench.showing(scene), bench.camera).frame(seed);
}

Result BenchPart::measure(const std::string& settings, const MeasurementContext& context) const {
  ThreadPool pool(1);
  return Inspector(parse_plan(settings + plan, "part"), context, pool)
      .measure(image.view(), "part");
}

double BenchPart::offset_px(const Result& result) const {
  return (result.characteristics[0].estimate.value - size_px) / (kind == PartKind::kHole ? -2 : 2);
}

}  // namespace sigmaray
