#include "cli/commands/simulated_bench.h"

#include <fmt/ranges.h>

namespace sigmaray {
namespace {

// The first option of physical imaging turns it on.
template <typename T>
T& bench_field(Bench& bench, T Optics::*field) {
  if (!bench.optics) bench.optics = Optics{};
  return (*bench.optics).*field;
}

template <typename T>
T& bench_field(Bench& bench, T Lighting::*field) {
  return bench.lighting.*field;
}

template <typename T>
T& bench_field(Bench& bench, T CameraModel::*field) {
  return bench.camera.*field;
}

template <typename T>
void parse_bench_value(Words words, T& target) {
  parse_value(words, target);
}

void parse_bench_value(Words words, Transfer& target) {
  if (words.front() == "srgb") {
    target = Transfer::of_srgb();
  } else {
    parse_value(words, target.gamma);
  }
}

class BenchOptionAdder {
 public:
  BenchOptionAdder(Command& command, BenchOptions& options)
      : command_(command), options_(options) {}

  template <typename T, typename Part>
  void operator()(const char* name, const char* placeholder, T Part::*field,
                  const char* help) const {
    const auto store = [&changes = options_.changes, field](Words words) {
      T value{};
      parse_bench_value(words, value);
      changes.emplace_back([field, value](Bench& bench) { bench_field(bench, field) = value; });
    };
    command_.options.push_back({name, placeholder, help, store});
  }

 private:
  Command& command_;
  BenchOptions& options_;
};

void add_optics_options(const BenchOptionAdder& add) {
  add("--cutoff", "CYCLES", &Optics::cutoff, "Diffraction: the lens's limit, per pixel (0.6)");
  add("--source", "RATIO", &Optics::source,
      "The light's aperture over the lens's; 0 is coherent (diffuse)");
  add("--tilt", "X Y", &Optics::tilt, "Of the source, in apertures of the lens (0 0)");
  add("--defocus", "WAVES", &Optics::defocus_waves, "At the pupil's rim (0)");
  add("--wall", "PX", &Optics::wall_px, "The part's thickness times the lens's aperture (0)");
  add("--reflectance", "SHARE", &Optics::wall_reflectance, "Of the wall; 0 is matt (0)");
  add("--slope", "X Y", &Lighting::slope,
      "Relative change of the light across and down the image (0 0)");
  add("--falloff", "SHARE", &Lighting::falloff, "Of the light, lost in the corners (0)");
  add("--hot-spot", "X Y", &Lighting::hot_spot_px, "The fall-off's centre, from the image's (0 0)");
}

void add_sensor_options(const BenchOptionAdder& add) {
  add("--bits", "N", &CameraModel::bits, "Depth, 8 to 16 (8)");
  add("--exposure", "FACTOR", &CameraModel::exposure, "Multiplies the light (1)");
  add("--gamma", "G", &CameraModel::transfer, "Store light^(1/G); or srgb (1)");
  add("--sharpen", "AMOUNT", &CameraModel::sharpening, "Of an unsharp mask (0)");
  add("--sharpen-radius", "PX", &CameraModel::sharpening_px, "Standard deviation of that mask (1)");
  add("--clip", "GREY", &CameraModel::clip_grey, "The highest grey delivered (255)");
  add("--read-noise", "GREY", &CameraModel::read_noise_grey, "Standard deviation in the dark (1)");
  add("--shot-noise", "GREY", &CameraModel::shot_noise, "Variance added per grey level (0.02)");
  add("--row-correlation", "R", &CameraModel::row_correlation,
      "Of the noise of neighbours in a row (0)");
  add("--row-noise", "GREY", &CameraModel::row_noise_grey,
      "Standard deviation of each row's offset (0)");
  add("--gain-pattern", "SD", &CameraModel::gain_pattern, "Fixed, relative gain of each pixel (0)");
}

void add_series_options(const BenchOptionAdder& add) {
  add("--shake", "PX", &CameraModel::shake_px, "Standard deviation of each frame's x and y (0)");
  add("--wander", "PX", &CameraModel::wander_px, "Standard deviation of a slow motion (0)");
  add("--wander-frames", "N", &CameraModel::wander_frames, "How long that motion remembers (50)");
  add("--flicker", "SD", &CameraModel::flicker, "Relative brightness of each frame (0)");
  add("--breathing", "SD", &CameraModel::breathing, "Relative magnification of each frame (0)");
  add("--seed", "N", &CameraModel::seed, "Of noise, shake, wander, flicker and breathing (1)");
  add("--pattern-seed", "N", &CameraModel::pattern_seed, "Of the gain pattern (1)");
}

}  // namespace

Bench BenchOptions::chosen() const {
  Bench bench = name ? typical_bench(*name) : Bench{};
  for (const auto& change : changes) change(bench);
  bench.blur_px = blur_px.value_or(bench.optics ? bench.blur_px : Scene{}.blur_px);
  bench.camera.validate();
  return bench;
}

void add_bench_options(Command& command, BenchOptions& options) {
  command.option("--bench", "NAME", options.name, fmt::format("{}", fmt::join(kBenchNames, ", ")));
  command.option("--blur", "PX", options.blur_px,
                 "Standard deviation of the lens's blur (1.2; with diffraction 0)");
  const BenchOptionAdder add(command, options);
  add_optics_options(add);
  add_sensor_options(add);
  add_series_options(add);
}

}  // namespace sigmaray
