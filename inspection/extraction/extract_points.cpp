#include "inspection/extraction/extract_points.h"

#include "core/stopwatch.h"
#include "inspection/contour/assign_contours.h"
#include "inspection/frame_faults/faulty_lines.h"
#include "inspection/frame_faults/torn_frame.h"
#include "inspection/outline/blocked_bores.h"
#include "inspection/outline/check_contour.h"
#include "inspection/profile/read_shape.h"
#include "inspection/sensor/sensor_image.h"

namespace sigmaray {
namespace {

ElementPoints not_found(const ElementPlan& element, const std::string& reason) {
  ElementPoints points{.name = element.name,
                       .failure = reason,
                       .rays = element_rays(element),
                       .fit_px = {.kind = element.kind}};
  points.edges.resize(points.rays.size());
  return points;
}

double mean_level(const PointFeatures& points) {
  double level = 0;
  for (const FeatureVector& features : points.features)
    level += features[Feature::kIM] / static_cast<double>(points.used.size());
  return level;
}

// Lossy compression leaves seams and lines of its own, and has its own warning.
Diagnostics frame_faults(const ImageView& image, const ImagePoints& found) {
  if (std::ranges::count(found.input.diagnostics, DiagnosticCode("lossy-compression"),
                         &Diagnostic::code) > 0)
    return {};
  Diagnostics faults = find_tear(image, found.noise.table, found.elements);
  for (std::size_t i = 0; i < found.elements.size(); ++i) {
    faults.merge(find_faulty_lines(image, found.noise.table, found.elements[i],
                                   found.points.conditions[i].shape));
  }
  return faults;
}

Diagnostics diagnostics_of(const ImagePoints& found) {
  Diagnostics all = found.noise.diagnostics;
  all.merge(found.alignment.diagnostics);
  for (const ElementPoints& element : found.elements) all.merge(element.diagnostics);
  const CameraNoise& noise = found.noise.camera;
  const auto assumed =
      std::ranges::count_if(found.points.features, [&](const FeatureVector& features) {
        return found.noise.is_extrapolated(features[Feature::kIM]);
      });
  if (noise.source != NoiseSource::kSingleImage && 2 * assumed > std::ssize(found.points.used)) {
    all.add("noise-extrapolated",
            "the noise was not measured at these edges' grey levels, so it is extrapolated");
  }
  all.merge(found.repeatability.diagnostics);
  return all;
}

}  // namespace

ImagePoints extract_points(const InputImage& input, const Plan& plan,
                           const MeasurementContext& context, const NormalPool& normals,
                           ThreadPool& pool) {
  const Stopwatch stopwatch;
  ImagePoints found{.input = input.without_pixels(), .trials = plan.trials};
  SensorImage sensor(input.image, plan, context, pool);
  const ImageView& image = sensor.light();
  found.noise = sensor.noise();
  found.setup = {.type = plan.type, .criterion = plan.criterion, .bits = found.noise.levels.bits()};

  found.alignment = align(image, found.noise.table, plan);
  const std::vector<ElementPlan>& elements = found.alignment.elements;
  if (found.alignment.failure.empty()) {
    // Threads share out the elements, or the rays of a single one.
    std::vector<ContourSearch> searches(elements.size());
    pool.for_each(elements.size(), [&](std::size_t i, int) {
      searches[i] =
          search_contours(image, found.noise.table, elements[i], lay_rays(elements[i]), pool);
    });
    const std::vector<Contour> contours = assign_contours(elements, std::move(searches));
    sensor.read_plateaus(contours);
    found.noise = sensor.noise();
    found.elements.resize(elements.size());
    pool.for_each(elements.size(), [&](std::size_t i, int) {
      found.elements[i] =
          checked_points_on(contours[i], image, found.noise.table, elements[i], pool);
    });
  } else {
    for (const ElementPlan& element : elements)
      found.elements.push_back(not_found(element, found.alignment.failure));
  }

  found.points = describe_points(found.elements, context.within_rows(found.noise.camera.curve),
                                 plan, normals, pool);
  found.profiles.resize(found.elements.size());
  pool.for_each(found.elements.size(), [&](std::size_t i, int) {
    found.profiles[i] = sample_profile(image, found.elements[i]);
    found.points.conditions[i].shape = read_shape(found.profiles[i]);
  });

  found.repeatability =
      predict_repeatability(context, found.setup, found.elements, found.points, found.centre_px());
  found.noise_sd_grey = std::sqrt(found.noise.table.variance(mean_level(found.points)));
  found.diagnostics = frame_faults(image, found);
  found.diagnostics.merge(find_blocked_bores(image, elements, found.elements));
  found.diagnostics.merge(diagnostics_of(found));
  found.elapsed_ms = stopwatch.elapsed_ms();
  return found;
}

}  // namespace sigmaray
