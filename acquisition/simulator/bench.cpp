#include "acquisition/simulator/bench.h"

#include <fmt/ranges.h>

#include "core/error.h"
#include "core/random_stream.h"

namespace sigmaray {
namespace {

// What sets a kind of bench apart. choose(low, high, typical) gives each figure.
template <typename Choose>
Bench bench_of_kind(std::string_view name, Bench bench, Choose choose) {
  if (name == "condenser") {
    bench.optics->source = choose(1, 1.6, 1.3);
  } else if (name == "collimated") {
    bench.optics->source = choose(0.3, 0.9, 0.5);
  } else if (name == "thick") {
    bench.optics->wall_px = choose(1, 4, 3);
  } else if (name == "gamma") {
    bench.camera.transfer.gamma = choose(1.3, 2.2, 2.2);
  } else if (name == "sharpened") {
    bench.camera.sharpening = choose(0.3, 1, 0.7);
    bench.camera.sharpening_px = choose(0.8, 1.5, 1);
  } else if (name == "clipped") {
    bench.camera.clip_grey = std::round(choose(235, 255, 235));
    bench.camera.exposure = choose(1.1, 1.6, 1.4) * bench.camera.clip_grey / kBenchLightGrey;
  } else if (name == "uneven") {
    const double slope = choose(0.03, 0.15, 0.12);
    bench.lighting.slope = slope * unit_vector(radians(choose(0, 360, 0)));
    bench.lighting.falloff = choose(0, 0.3, 0.2);
  } else if (name != "diffuse") {
    throw SettingsError("there is no bench '{}'; choose one of {}", name,
                        fmt::join(kBenchNames, ", "));
  }
  return bench;
}

}  // namespace

Scene Bench::showing(Scene scene) const {
  scene.optics = optics;
  scene.blur_px = blur_px;
  scene.lighting = lighting;
  return scene;
}

Bench typical_bench(std::string_view name) {
  return bench_of_kind(name, {.optics = Optics{}},
                       [](double, double, double typical) { return typical; });
}

Bench random_bench(std::string_view name, std::uint64_t seed) {
  SplitMix random{named_subkey(seed, "bench")};
  const auto uniform = [&](double low, double high, double = 0) {
    return low + (high - low) * static_cast<double>(random() >> 11) * 0x1p-53;
  };
  Bench bench{.optics = Optics{}, .camera = {.seed = seed}};
  do {
    bench.optics->cutoff = uniform(0.28, 0.68);
    bench.optics->defocus_waves = uniform(0, 0.3);
    bench.blur_px = uniform(0, 0.6);
  } while (std::hypot(bench.optics->blur_px(), bench.blur_px, std::sqrt(1.0 / 12)) > 1.6);
  return bench_of_kind(name, bench, uniform);
}

}  // namespace sigmaray
