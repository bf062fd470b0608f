// Repeat studies on simulated scenes: predicted against observed scatter.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "acquisition/simulator/simulator.h"
#include "inspection/inspector.h"
#include "tests/support/figure.h"

namespace sigmaray::test {

// A plate of 200 x 200 pixels with a bore, and a plan for its sizes, place and angle.
struct Plate {
  double radius_px = 40;
  double blur_px = 1.2;
  double light_grey = 200;
  double dark_grey = 40;
  double angle_deg = 3;

  Scene scene() const;
  // `settings` go at the top of the plan.
  Plan plan(std::string_view settings = "", int bore_rays = 60) const;
};

CameraNoise noise_of(const Simulator& camera, int frames = 10);

struct Study {
  // Predicted from one image, over the scatter observed in the frames.
  std::vector<double> characteristics;
  std::vector<double> points;

  void add(const Study& other) {
    characteristics.insert(characteristics.end(), other.characteristics.begin(),
                           other.characteristics.end());
    points.insert(points.end(), other.points.begin(), other.points.end());
  }
};

Study study(const Plan& plan, const MeasurementContext& context, const Simulator& camera,
            int frames);

double mean_miss(const std::vector<double>& ratios);
double worst_miss(const std::vector<double>& ratios);

}  // namespace sigmaray::test
