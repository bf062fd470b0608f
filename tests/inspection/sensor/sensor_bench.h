// A hole of 120 px across, as a sensor with some habit of its own stores it.
#pragma once

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "acquisition/files/image_file.h"
#include "core/statistics.h"
#include "tests/inspection/accuracy_study.h"
#include "tests/inspection/damaged_part.h"
#include "tests/support/files.h"

namespace sigmaray::test {

inline std::string hole_plan(std::string_view settings = "", double centre = 100,
                             double radius = 60) {
  return fmt::format(
      "{0}\ntrials = 1000\n"
      "element = [{{name='c', kind='circle', center=[{1},{1}], radius={2}, search=16}}]\n"
      "characteristic = [{{name='d', kind='diameter', of='c'}}, {{name='x', kind='x', of='c'}}]",
      settings, centre, radius);
}

inline Image sensor_case(const std::string& name) {
  return load_frame({source_dir() / "tests/inspection/sensor/cases" / name}).image;
}

inline const Estimate& diameter_in(const Result& result) {
  return result.characteristics[0].estimate;
}

struct SensorBench {
  // From a pixel's noisy light to its stored value, both on the 0..255 scale.
  std::function<double(double grey, int x, int y)> habit = [](double grey, int, int) {
    return grey;
  };
  double dark_grey = 12;
  double light_grey = 200;
  double blur_px = 1.2;
  double noise = 1;  // times the simulator's usual
  int bits = 8;

  std::vector<Image> frames(int count) const {
    constexpr double kHeadroom = 2;
    const Scene scene{200,
                      200,
                      dark_grey / kHeadroom,
                      blur_px,
                      {{{100.3, 99.6}, 60, (light_grey - dark_grey) / kHeadroom}}};
    const Simulator camera(scene, {16, noise / kHeadroom, 0.02 * square(noise) / kHeadroom});
    const int white = (1 << bits) - 1;
    std::vector<Image> images;
    for (int index = 0; index < count; ++index) {
      Image& image = images.emplace_back(camera.frame(index));
      image.levels = {white, 1};
      for (int i = 0; i < std::ssize(image.pixels); ++i) {
        const double grey = habit(kHeadroom * image.pixels[i] / 257, i % 200, i / 200);
        image.pixels[i] =
            static_cast<std::uint16_t>(std::lround(std::clamp(grey / kWhite, 0.0, 1.0) * white));
      }
    }
    return images;
  }

  Result measure(std::string_view settings = "") const {
    return measure_image(hole_plan(settings), frames(1)[0]);
  }

  // The points' predicted scatter over the observed, both as a root mean square.
  double scatter_ratio(std::string_view settings, bool with_noise_frames) const {
    const std::vector<Image> images = frames(40);
    MeasurementContext context;
    if (with_noise_frames) {
      std::vector<ImageView> views;
      for (const Image& image : std::span(images).first(10)) views.push_back(image.view());
      context.noise = CameraNoise::from_frames(views);
    }
    ThreadPool pool;
    Plan plan = parse_plan(hole_plan(settings), "plan");
    plan.trials = 200;
    const Inspector inspector(plan, context, pool);
    std::vector<std::vector<double>> offsets(100);
    double predicted = 0;
    for (const Image& image : std::span(images).subspan(10)) {
      const ImagePoints found = inspector.extract(std::array{InputImage{image.view()}})[0];
      for (std::size_t ray = 0; ray < offsets.size(); ++ray) {
        offsets[ray].push_back(found.elements[0].edges[ray].offset_px);
        predicted += square(found.points.features.at(ray)[Feature::kUMcm]) / 30;
      }
    }
    double observed = 0;
    for (const std::vector<double>& seen : offsets) observed += sample_variance(seen);
    return std::sqrt(predicted / observed);
  }
};

inline auto coded_by(Transfer transfer) {
  return [=](double grey, int, int) { return kWhite * transfer.stored(grey / kWhite); };
}

}  // namespace sigmaray::test
