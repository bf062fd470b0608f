// The benchmarks' job: a bore in a frame of 1024 x 1024, with rays of 41 pixels and 10,000 trials.
#pragma once

#include <fmt/core.h>

#include <string>

#include "acquisition/simulator.h"
#include "inspection/inspector.h"

namespace sigmaray::bench {

inline std::string bore_plan(int rays = 100, std::string_view more = "") {
  return fmt::format(R"(
unit = "mm"
scale = {{pixel_size_um = 0.71715, u_pixel_size_um = 0.00005}}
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
{})",
                     rays, more);
}

struct Job {
  Image image;
  Knowledge knowledge;
};

inline const Job& bore_job() {
  static const Job job = [] {
    const Simulator camera(demo_part());
    Job made{camera.frame(0)};
    const Image second = camera.frame(1);
    made.knowledge.noise = KnownNoise::from_frames(std::vector{made.image.view(), second.view()});
    return made;
  }();
  return job;
}

}  // namespace sigmaray::bench
