#include <gtest/gtest.h>

#include <sstream>

#include "acquisition/files/image_file.h"
#include "core/files.h"
#include "core/statistics.h"
#include "inspection/contour/outliers.h"
#include "tests/inspection/element_scenes.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

constexpr std::array kBothCriteria{Criterion::kDynamicThreshold, Criterion::kProfileFit};

double diameter_px(const Scene& scene, Criterion criterion, const CameraModel& camera = {}) {
  return 2 * points_in(scene, circle_at({150, 150}, 100, criterion), camera).fit_px.radius;
}

Scene specked(double blur_px, double apart_deg) {
  Scene scene = dark_disc(100, blur_px);
  for (int i = 0; i < 10; ++i) {
    scene.discs.push_back({kDiscCentre + 101.5 * unit_vector(radians(apart_deg * i)), 1.5, -170});
  }
  return scene;
}

TEST(ElementPoints, UndoesTheShrinkingOfBlurredCircles) {
  for (const double radius_px : {5.0, 10.0, 40.0, 120.0}) {
    for (const double blur_px : {0.6, 0.8, 1.5, 2.5}) {
      const Image image = Simulator(dark_disc(radius_px, blur_px), {16, 0.2, 0}).frame(0);
      for (const Criterion criterion : kBothCriteria) {
        ElementPlan circle = circle_at({150, 150}, radius_px, criterion);
        circle.edge.band_px = radius_px == 40 ? 7 : 1;
        const ElementPoints found = points_in(image, circle, noise_of({16, 0.2, 0}));
        if (radius_px < 3 * blur_px) {
          EXPECT_NE(found.failure.find("too small"), std::string::npos);
          continue;
        }
        EXPECT_NEAR(2 * found.fit_px.radius, 2 * radius_px, radius_px < 40 ? 0.04 : 0.01)
            << blur_px;
        EXPECT_NEAR(found.blur_px, blur_px, 0.1);
      }
    }
  }
}

TEST(ElementPoints, ALineKeepsItsResidualsWhenTurnedUpright) {
  for (const Criterion criterion : kBothCriteria) {
    std::vector<double> level;
    for (const double angle_deg : {0.0, 89.999, 90.0}) {
      const Bar bar{{100, 100}, 400, 60.6, angle_deg, -170};
      const Scene scene{200, 200, 200, 1.2, {{bar.point_at(0, 0.5), 6, -20}}, {bar}};
      ElementPlan line = line_along(bar.point_at(-0.2, 0.5), bar.point_at(0.2, 0.5), criterion, 41);
      line.reject_outliers = false;
      const ElementPoints found = points_in(scene, line, CameraModel::noiseless());
      ASSERT_EQ(count_of(found, RayStatus::kOk), 41);
      const std::vector<Ray> rays = element_rays(line);
      for (std::size_t i = 0; i < rays.size(); ++i) {
        const double residual = found.fit_px.residual(rays[i].at(found.edges[i].offset_px));
        if (angle_deg == 0) level.push_back(residual);
        EXPECT_NEAR(residual, level[i], 1e-3);
      }
      EXPECT_GT(std::abs(level[20]), 0.05);
    }
  }
}

TEST(ElementPoints, SpecksAndASecondRimHardlyMoveADiameter) {
  for (const Criterion criterion : kBothCriteria) {
    for (const double blur_px : {0.8, 1.5, 2.5}) {
      SCOPED_TRACE(testing::Message() << name_of(criterion) << " " << blur_px);
      const double clean_px = diameter_px(dark_disc(100, blur_px), criterion);
      EXPECT_NEAR(diameter_px(specked(blur_px, 36), criterion), clean_px, 0.03);
      EXPECT_NEAR(diameter_px(specked(blur_px, 3.6), criterion), clean_px, 0.03);
      for (const double rim_px : {87.0, 113.0}) {
        for (const double step : {-60.0, 60.0}) {
          const Scene scene{
              300, 300, 170, blur_px, {{kDiscCentre, 100, -90}, {kDiscCentre, rim_px, step}}};
          EXPECT_NEAR(diameter_px(scene, criterion, CameraModel::noiseless()), 200, 0.03)
              << rim_px << " " << step;
        }
      }
    }
  }
}

TEST(ElementPoints, ListsSpecksUnlessToldToUseThem) {
  ElementPlan circle = circle_at({150, 150}, 100);
  const ElementPoints screened = points_in(specked(0.8, 36), circle);
  EXPECT_EQ(count_of(screened, RayStatus::kOutlier), 10);
  EXPECT_EQ(screened.edges[10].status, RayStatus::kOutlier);
  EXPECT_TRUE(warns(screened, "10 of 100 points were left out"));
  circle.reject_outliers = false;
  const ElementPoints whole = points_in(specked(0.8, 36), circle);
  EXPECT_EQ(count_of(whole, RayStatus::kOk), 100);
  EXPECT_GT(whole.fit_px.radius, 100.2);
}

TEST(ElementPoints, KeepsEveryPointOfACleanOrLobedPart) {
  for (const Lobing lobing :
       {Lobing{}, Lobing{2, 4}, Lobing{3, 1}, Lobing{7, 3}, Lobing{12, 0.5}}) {
    Scene scene = dark_disc();
    scene.discs[0].lobing = {lobing};
    for (const CameraModel& camera :
         {CameraModel{}, CameraModel::noiseless(8), CameraModel{8, 6}}) {
      const Image image = Simulator(scene, camera).frame(0);
      for (const int rays : {9, 24, 100, 1000}) {
        const ElementPoints found =
            points_in(image, circle_at({150, 150}, 100, {}, rays), noise_of(camera));
        EXPECT_EQ(count_of(found, RayStatus::kOk), rays)
            << lobing.order << " " << camera.read_noise_grey;
        EXPECT_EQ(found.failure, "");
      }
    }
  }
}

TEST(ElementPoints, ComeWithTheirProfilesFromRaysThatTheCallerLays) {
  const Image image = Simulator(dark_disc()).frame(0);
  SearchRays given;
  for (int i = 0; i < 60; ++i) {
    const Vec2 direction = unit_vector(radians(i * i / 10.0));
    given.rays.push_back({kDiscCentre + 97 * direction, direction, 10});
  }
  ThreadPool pool;
  const ElementPoints found =
      find_points(image.view(), noise_of(), circle_at(kDiscCentre, 97, {}, 60), given, pool);
  ASSERT_EQ(count_of(found, RayStatus::kOk), 60);
  EXPECT_NEAR(found.fit_px.radius, 100, 0.03);
  for (std::size_t i = 0; i < given.rays.size(); ++i) {
    EXPECT_NEAR(norm(found.position_px(i) - given.rays[i].at(3)), 0, 0.15);
    EXPECT_NEAR(found.edges[i].profile.grey().front(), 30, 8);
    EXPECT_NEAR(found.edges[i].profile.grey().back(), 200, 12);
  }
}

TEST(ElementPoints, WarnsOfClippingAndShortArcs) {
  Scene glaring = dark_disc();
  EXPECT_TRUE(points_in(glaring, circle_at(kDiscCentre, 100)).diagnostics.warnings().empty());
  glaring.background_grey = 270;
  ElementPlan arc = circle_at(kDiscCentre, 100);
  arc.arc_span_deg = 40;
  EXPECT_TRUE(warns(points_in(glaring, arc), "clipped"));
  EXPECT_TRUE(warns(points_in(glaring, arc), "span only 40°"));
}

TEST(Outliers, ABurrGoesWithItsShouldersButAGentleSwellStays) {
  std::vector<ContourPoint> points;
  for (int i = 0; i < 100; ++i) points.push_back({i, i % 2 == 0 ? 0.02 : -0.02, 0.02});
  const std::array bump{0.2, 1.5, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 1.5, 0.2};
  for (std::size_t i = 0; i < bump.size(); ++i) points[(95 + i) % 100].residual_px = bump[i];
  EXPECT_EQ(find_outliers(circle_at({}, 100), points).rays.size(), 10);
  EXPECT_TRUE(find_outliers(circle_at({}, 100), points).fading.empty());
  EXPECT_TRUE(find_outliers(circle_at({}, 700), points).rays.empty());
  EXPECT_TRUE(find_outliers(circle_at({}, 100), std::span(points).subspan(3, 7)).rays.empty());
  points[50].residual_px = 0.21;  // halfway from two thirds of the limit to the limit
  const FadingPoint fading = find_outliers(circle_at({}, 100), points).fading.back();
  EXPECT_EQ(fading.ray, 50);
  EXPECT_NEAR(fading.weight, 0.5, 0.15);
}

class ElementPointsOutsideData : public OutsideData {
 protected:
  static std::vector<ImageRef> images(const char* folder) {
    return list_images({outside_data_dir() / folder}).images;
  }

  // The share of the rays that give a point in at least nine frames of ten, or in one at most.
  static double steady_share(const char* folder, const ElementPlan& element,
                             const GreyNoise& noise) {
    const std::vector<ImageRef> frames = images(folder);
    std::vector<double> used(element.rays);
    for (const ImageRef& frame : frames) {
      const ElementPoints found = points_in(load_frame(frame).image, element, noise);
      EXPECT_EQ(found.failure, "") << frame.name;
      for (int i = 0; i < element.rays; ++i) {
        if (found.edges[i].status == RayStatus::kOk)
          used[i] += 1 / static_cast<double>(frames.size());
      }
    }
    const auto steady = [](double share) { return share <= 0.1 || share >= 0.9; };
    return static_cast<double>(std::ranges::count_if(used, steady)) / element.rays;
  }

  static Vec2 dark_centroid(const Image& image) {
    Vec2 sum;
    double count = 0;
    for (int y = 0; y < image.height; y += 4) {
      for (int x = 0; x < image.width; x += 4) {
        if (image.pixels[y * image.width + x] > 127) continue;
        sum += {static_cast<double>(x), static_cast<double>(y)};
        ++count;
      }
    }
    return sum / count;
  }

  static std::vector<double> cmm_outer_diameters_um() {
    std::istringstream table(read_file(outside_data_dir() / "washers/cmm.csv", 1 << 20));
    std::vector<double> diameters;
    std::string row;
    for (std::getline(table, row); std::getline(table, row);) {
      std::size_t start = 0;
      for (int column = 0; column < 5; ++column) start = row.find(',', start) + 1;
      diameters.push_back(1000 * std::stod(row.substr(start)));
    }
    return diameters;
  }
};

TEST_F(ElementPointsOutsideData, WashersAgreeWithTheCmm) {
  std::vector<ElementPlan> outers;
  for (const Criterion criterion : kBothCriteria) {
    for (const int rays : {100, 360}) outers.push_back(circle_at({}, 680, criterion, rays));
  }
  std::vector<std::vector<double>> radii(outers.size());
  for (const ImageRef& file : images("washers")) {
    const Image image = load_frame(file).image;
    const Vec2 centre = dark_centroid(image);
    EXPECT_NEAR(points_in(image, circle_at(centre, 547.5)).fit_px.radius, 547.5, 2) << file.name;
    for (std::size_t i = 0; i < outers.size(); ++i) {
      outers[i].centre_px = centre;
      radii[i].push_back(points_in(image, outers[i]).fit_px.radius);
    }
  }
  const std::vector<double> cmm = cmm_outer_diameters_um();
  for (std::vector<double>& errors : radii) {
    ASSERT_EQ(errors.size(), cmm.size());
    const double scale = mean(cmm) / mean(errors);
    for (std::size_t i = 0; i < cmm.size(); ++i) errors[i] = scale * errors[i] - cmm[i];
    EXPECT_LE(std::sqrt(sample_variance(errors)), 5.5);
  }
}

// The noise curves are rough readings from each series.
TEST_F(ElementPointsOutsideData, StillEdgesAreFoundInEveryFrameByMuchTheSameRays) {
  for (const Criterion criterion : kBothCriteria) {
    EXPECT_GE(steady_share("repeats/screws", circle_at({106.9, 188.3}, 21.2, criterion),
                           noise_of({8, 0.4, 0.01})),
              0.9);
    EXPECT_GE(steady_share("repeats/plate", line_along({20, 331.1}, {360, 332.9}, criterion),
                           noise_of({12, 0.55, 0.035})),
              0.95);
    // Stripes run into this rough circle on both sides.
    EXPECT_GE(steady_share("repeats/stripes", circle_at({150.4, 14.5}, 13.1, criterion),
                           noise_of({10, 2.2, 0})),
              2.0 / 3);
  }
}

TEST_F(ElementPointsOutsideData, StripesAreTooCloseToMeasure) {
  const Image image = load_frame(images("repeats/stripes").front()).image;
  for (const double y : {5.0, 9.0, 12.0, 16.0, 19.0}) {
    const ElementPoints found =
        points_in(image, line_along({10, y}, {85, y}), noise_of({10, 2.2, 0}));
    EXPECT_NE(found.failure.find("edges too close"), std::string::npos) << found.failure;
  }
}

}  // namespace
}  // namespace sigmaray::test
