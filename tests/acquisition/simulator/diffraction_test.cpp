#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "acquisition/simulator/scene.h"
#include "core/error.h"

namespace sigmaray {
namespace {

using std::numbers::pi;

// Greys of 0 and 1 on 65 x 65 pixels, with an edge through the middle pixel. The bright side lies
// toward `angle_deg`.
Scene knife_edge(const Optics& optics, double angle_deg = 0) {
  const Vec2 centre = Vec2{32, 32} + 1000 * unit_vector(radians(angle_deg));
  return {65, 65, 0, 0, {}, {{centre, 2000, 4000, angle_deg, 1}}, {}, optics};
}

Scene pinhole(const Optics& optics, double radius_px) {
  return {65, 65, 0, 0, {{{32, 32}, radius_px, 1}}, {}, {}, optics};
}

constexpr int kMiddlePixel = 32 * 65 + 32;

double grey_sum(const Scene& scene) {
  const std::vector<float> greys = render(scene);
  return std::accumulate(greys.begin(), greys.end(), 0.0);
}

TEST(Diffraction, CoherentEdgeLiesAtAQuarterAndOvershoots) {
  // The field is 1/2 + Si(pi * cutoff * x) / pi, and Si peaks at pi.
  const std::vector<float> greys = render(knife_edge({.cutoff = 0.05, .source = 0}));
  EXPECT_NEAR(greys[kMiddlePixel], 0.25, 0.002);
  const auto peak = std::max_element(&greys[kMiddlePixel], &greys[kMiddlePixel + 32]);
  EXPECT_EQ(peak - &greys[kMiddlePixel], 20);
  EXPECT_NEAR(*peak, square(0.5 + 1.851937 / pi), 0.002);
}

TEST(Diffraction, DiffuseEdgeLiesAtHalfAtAnyAngleAndFocus) {
  for (const double angle : {0.0, 17.0, 45.0, 200.0}) {
    for (const double defocus : {0.0, 0.3}) {
      const auto greys = render(knife_edge({.defocus_waves = defocus}, angle));
      const double slope = std::hypot(greys[kMiddlePixel + 1] - greys[kMiddlePixel - 1],
                                      greys[kMiddlePixel + 65] - greys[kMiddlePixel - 65]) /
                           2;
      EXPECT_NEAR((greys[kMiddlePixel] - 0.5) / slope, 0, 0.003) << angle;
    }
  }
}

// What the lens and the pixels leave of a frequency, from the image of a slit.
double slit_transfer(const Optics& optics, double blur_px, double frequency) {
  constexpr double kSlitPx = 0.1;
  const auto greys =
      render({511, 1, 0, blur_px, {}, {{{255, 0}, kSlitPx, 4000, 0, 1}}, {}, optics});
  double sum = 0;
  for (int x = 0; x < 511; ++x) sum += greys[x] * std::cos(2 * pi * frequency * (x - 255));
  return sum / kSlitPx / (std::sin(pi * frequency) / (pi * frequency));
}

TEST(Diffraction, DiffuseLightHasTheTransferOfACircularPupil) {
  for (const double share : {0.1, 0.3, 0.5, 0.8, 1.1}) {
    const double s = std::min(share, 1.0);
    const double pupil = 2 / pi * (std::acos(s) - s * std::sqrt(1 - s * s));
    const double frequency = 0.4 * share;
    EXPECT_NEAR(slit_transfer({.cutoff = 0.4}, 0, frequency), pupil, 0.002);
    EXPECT_NEAR(slit_transfer({.cutoff = 0.4}, 0.8, frequency),
                pupil * std::exp(-2 * square(pi * 0.8 * frequency)), 0.002);
  }
}

TEST(Diffraction, AHolesCentreHasTheGreyOfTheClosedForms) {
  for (const double radius : {12.0, 30.0}) {
    const double v = pi * 0.05 * radius;
    const double j0 = std::cyl_bessel_j(0, v);
    EXPECT_NEAR(render(pinhole({.cutoff = 0.05}, radius))[kMiddlePixel],
                1 - square(j0) - square(std::cyl_bessel_j(1, v)), 0.002);
    EXPECT_NEAR(render(pinhole({.cutoff = 0.05, .source = 0}, radius))[kMiddlePixel],
                square(1 - j0), 0.005);
  }
}

TEST(Diffraction, DefocusDimsAPointAsStrehlsRatioSays) {
  for (const std::optional<double> source : {std::optional<double>{}, {0}, {0.7}}) {
    const auto peak = [&](double waves) {
      return render(pinhole({0.1, source, {}, waves}, 0.3))[kMiddlePixel];
    };
    for (const double waves : {0.25, -0.5}) {
      EXPECT_NEAR(peak(waves) / peak(0), square(std::sin(pi * waves) / (pi * waves)), 0.005);
    }
  }
}

// Abbe's integral at a straight edge, where each source point's field has a closed form.
double level_at_edge(double source) {
  constexpr int kSteps = 1000;
  const double reach = std::min(source, 1.0);
  double sum = 0;
  for (int row = 0; row < kSteps; ++row) {
    const double y = reach * (row + 0.5) / kSteps;
    const double chord = std::sqrt(1 - y * y);
    const double step = std::sqrt(source * source - y * y) / kSteps;
    for (int column = 0; column < kSteps; ++column) {
      const double x = (column + 0.5) * step;
      const double odd = std::log(std::abs(chord - x) / (chord + x)) / (2 * pi);
      sum += ((x < chord ? 0.25 : 0) + odd * odd) * step * reach / kSteps;
    }
  }
  return sum / (pi / 4 * reach * reach);
}

// The closed form is for an endless edge, whose far light the margin cuts off.
TEST(Diffraction, EdgeLevelRisesFromAQuarterTowardHalfWithTheSource) {
  EXPECT_NEAR(level_at_edge(1), 1.0 / 3, 0.001);
  EXPECT_GT(level_at_edge(3), 0.47);
  for (const double source : {0.3, 0.6, 0.9, 1.0, 1.3, 1.6, 3.0}) {
    for (const double angle : {0.0, 30.0}) {
      const auto greys = render(knife_edge({.cutoff = 0.1, .source = source}, angle));
      EXPECT_NEAR(greys[kMiddlePixel], level_at_edge(source), 0.005) << source << ", " << angle;
    }
  }
}

TEST(Diffraction, TiltedLightMovesADefocusedImage) {
  const auto centroid = [](const Optics& optics) {
    const std::vector<float> greys = render(pinhole(optics, 12));
    Vec2 sum;
    for (int y = 0; y < 65; ++y) {
      for (int x = 0; x < 65; ++x) sum += greys[65 * y + x] * Vec2{x - 32.0, y - 32.0};
    }
    return sum / std::accumulate(greys.begin(), greys.end(), 0.0);
  };
  EXPECT_NEAR(norm(centroid({0.5, 0.3, {0.1, -0.2}, 0})), 0, 0.002);
  // A ray through the pupil at s lands 4 * waves * s / cutoff aside. Diffraction lessens that.
  const Vec2 shift = centroid({0.5, 0.3, {0.1, -0.2}, 0.3});
  EXPECT_NEAR(norm(shift) / (4 * 0.3 * norm({0.1, -0.2}) / 0.5), 0.9, 0.1);
  EXPECT_NEAR(shift.y / shift.x, -2, 0.02);
}

TEST(Diffraction, DiffuseLightWithAGaussianAgreesWithTheIdealImage) {
  Scene scene{90,
              70,
              200,
              2,
              {{{30.3, 33.6}, 20, -170, {{5, 2, 40}}}, {{28, 35}, 7, 80}},
              {{{70, 30}, 40, 12, 70, -170}}};
  scene.lens = radial_lens(scene, -0.05);
  const std::vector<float> ideal = render(scene);
  scene.optics = {.cutoff = 2};
  const std::vector<float> real = render(scene);
  // Only the pupil's faint, wide skirt is left between them.
  for (std::size_t i = 0; i < ideal.size(); ++i) ASSERT_NEAR(real[i], ideal[i], 4) << i;
}

TEST(Diffraction, FlatAreasKeepTheirGreysInAnyLight) {
  for (const std::optional<double> source : {std::optional<double>{}, {0.5}, {1.4}}) {
    Scene scene{200,
                200,
                30,
                0,
                {{{100, 100}, 80, 60}, {{100, 100}, 40, 110}},
                {},
                {},
                Optics{0.8, source}};
    const std::vector<float> greys = render(scene);
    EXPECT_NEAR(greys[0], 30, 0.5);
    EXPECT_NEAR(greys[100 * 200 + 40], 90, 1);
    EXPECT_NEAR(greys[100 * 200 + 85], 200, 1.5);
    scene.discs.clear();
    EXPECT_EQ(render(scene)[777], 30);
  }
}

TEST(Diffraction, NothingWrapsRoundFromTheFarBorder) {
  for (const std::optional<double> source : {std::optional<double>{}, {0.0}, {0.6}, {1.3}}) {
    const auto greys = render(knife_edge({0.5, source}));
    EXPECT_NEAR(greys[kMiddlePixel - 32], source && *source < 1 ? 0 : 0.0645 / (0.5 * 32), 0.003);
  }
}

TEST(Diffraction, RefusesWhatMakesNoSenseOrIsTooLarge) {
  for (const Optics& optics :
       {Optics{0}, Optics{0.5, -1}, Optics{0.5, {}, {0.1, 0}}, Optics{0.5, 0.5, {1, 0}},
        Optics{.defocus_waves = NAN}, Optics{.wall_px = -1}, Optics{.wall_reflectance = 2}}) {
    EXPECT_THROW(pinhole(optics, 5).validate(), SettingsError);
  }
  EXPECT_THROW(Scene({.width = 8000, .height = 8000, .optics = Optics{}}).validate(),
               SettingsError);
  EXPECT_THROW(Scene({.width = 3000, .height = 3000, .optics = Optics{0.5, 1.6}}).validate(),
               SettingsError);
}

TEST(Wall, TakesTheLightThatItsGeometrySays) {
  for (const double wall : {0.3, 1.0, 4.0}) {
    for (const double reflectance : {0.0, 0.6}) {
      const double lost_px = (1 - reflectance) * 2 / (3 * pi) * wall;
      const auto loss = [&](Scene scene) {
        scene.optics = {.cutoff = 2, .wall_px = wall, .wall_reflectance = 1};
        const double whole = grey_sum(scene);
        scene.optics->wall_reflectance = reflectance;
        return whole - grey_sum(scene);
      };
      EXPECT_NEAR(loss(knife_edge({})) / 65, lost_px, 0.005);
      EXPECT_NEAR(loss(pinhole({}, 16)) / (2 * pi * 16), lost_px, 0.005);
      EXPECT_NEAR(loss({65, 65, 1, 0, {{{32, 32}, 16, -1}}}) / (2 * pi * 16), lost_px, 0.005);
    }
  }
}

TEST(Wall, LeavesTheShareOfTheConeThatPassesIt) {
  const auto greys = render(knife_edge({.cutoff = 2, .wall_px = 16}));
  for (const int x : {4, 8, 12, 24}) {
    const double s = std::min(x / 16.0, 1.0);
    EXPECT_NEAR(greys[kMiddlePixel + x], 0.5 + (std::asin(s) + s * std::sqrt(1 - s * s)) / pi,
                0.005);
  }
  // A hole narrower than the cone is dim even at its centre.
  EXPECT_NEAR(render(pinhole({.cutoff = 2, .wall_px = 16}, 8))[kMiddlePixel], 0.25, 0.005);
  // Rays along the axis graze the wall.
  EXPECT_EQ(render(pinhole({.source = 0, .wall_px = 3}, 8))[kMiddlePixel + 7],
            render(pinhole({.source = 0}, 8))[kMiddlePixel + 7]);
}

}  // namespace
}  // namespace sigmaray
