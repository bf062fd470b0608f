// The benchmarks' job: a bore in a frame of 1024 x 1024, with rays of 41 pixels, 10,000 trials
// and every term of the budget.
#pragma once

#include <fmt/core.h>

#include <string>

#include "acquisition/simulator/simulator.h"
#include "inspection/inspector.h"

namespace sigmaray::bench {

inline std::string bore_plan(int rays = 100, std::string_view more = "") {
  return fmt::format(R"(
unit = "mm"
scale = {{pixel_size_um = 0.71715, u_pixel_size_um = 0.00005}}
thermal = {{alpha_per_k = 24e-6, temperature_c = 22, scale_alpha_per_k = 8e-6}}
machine = {{mpe_a_um = 1.6, mpe_k = 360}}
term = [{{name = "coating", limit = 0.00002}}]
[[element]]
name = "bore"
kind = "circle"
center = [512, 498]
radius = 200
search = 20
rays = {}
[[characteristic]]
name = "diameter"
kind = "diameter"
of = ["bore"]
tolerance = [0.2848, 0.2888]
uncorrected_bias = 0.00001
{})",
                     rays, more);
}

struct Job {
  Image image;
  MeasurementContext context;
};

inline const Job& bore_job() {
  static const Job job = [] {
    const Simulator camera(demo_part());
    Job made{camera.frame(0)};
    const Image second = camera.frame(1);
    made.context.noise = CameraNoise::from_frames(std::vector{made.image.view(), second.view()});
    made.context.model = Model{.setup = {"default"},
                               .kind = std::string(kAnchoredModel),
                               .terms = {{Feature::kUMcm, 0.01},
                                         {Feature::kKM, 0.01},
                                         {Feature::kIM, 0.01},
                                         {Feature::kBlur, 0.01}},
                               .frame_errors = {0.03, 0.03, 0, 1e-5, 1e-5, 0.002},
                               .error = 0.05};
    return made;
  }();
  return job;
}

}  // namespace sigmaray::bench
