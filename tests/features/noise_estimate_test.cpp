#include "features/noise_estimate.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <random>

#include "acquisition/files/image_file.h"
#include "acquisition/simulator/simulator.h"
#include "core/error.h"
#include "tests/support/files.h"

namespace sigmaray {
namespace {

constexpr int kSize = 200;
constexpr Vec2 kCentre{100.3, 100};

Scene disc(double radius_px = 60, double dark = 40, double light = 200) {
  return {kSize, kSize, light, 1.2, {{kCentre, radius_px, dark - light}}};
}

std::vector<Image> frames_of(const Scene& scene, const CameraModel& camera, int count) {
  const Simulator simulator(scene, camera);
  std::vector<Image> frames(count);
  for (int i = 0; i < count; ++i) frames[i] = simulator.frame(i);
  return frames;
}

NoiseCurve from_frames(const std::vector<Image>& frames) {
  std::vector<ImageView> views(frames.size());
  std::ranges::transform(frames, views.begin(), &Image::view);
  return noise_from_frames(views);
}

// Points on the plateaus to either side of a circle.
std::vector<Vec2> beside(double radius_px, Vec2 centre = kCentre) {
  std::vector<Vec2> places;
  for (int i = 0; i < 100; ++i) {
    const double angle = i * std::numbers::pi / 50;
    for (const double side : {-7.5, 7.5}) {
      places.push_back(centre + (radius_px + side) * Vec2{std::cos(angle), std::sin(angle)});
    }
  }
  return places;
}

// The estimated standard deviation over the true one.
double ratio(const NoiseCurve& curve, double grey, const CameraModel& camera = {}) {
  const double scale = ((1 << camera.bits) - 1) / kWhite;
  const double variance = square(camera.read_noise_grey) + camera.shot_noise * grey;
  return std::sqrt(curve.variance_at(grey * scale) / (variance * square(scale) + 1.0 / 12));
}

void expect_true(const NoiseCurve& curve, const CameraModel& camera, double tolerance) {
  for (const double grey : {40, 120, 200}) {
    EXPECT_NEAR(ratio(curve, grey, camera), 1, tolerance) << "at grey " << grey;
  }
  EXPECT_EQ(curve.correlation_x, 0);
  EXPECT_EQ(curve.correlation_y, 0);
}

// Noise of variance 8 whose correlation is 0.5 along x and 0 along y.
std::vector<Image> smeared_frames(int count) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  std::normal_distribution<double> normal(0, 2);
  std::vector<Image> frames(count, {kSize, kSize});
  double previous = 0;
  for (Image& frame : frames) {
    for (const float grey : render(disc())) {
      const double next = normal(random);
      frame.pixels.push_back(static_cast<std::uint16_t>(std::lround(grey + previous + next)));
      previous = next;
    }
  }
  return frames;
}

TEST(NoiseFromFrames, IsTrueUnderEveryDisturbance) {
  const std::vector<CameraModel> cameras{{},
                                         {.bits = 12},
                                         {.read_noise_grey = 8, .shot_noise = 0.3},
                                         {.read_noise_grey = 0.3, .shot_noise = 0},
                                         {.gain_pattern = 0.02},
                                         {.shake_px = 0.3},
                                         {.shake_px = 2},
                                         {.flicker = 0.03},
                                         {.breathing = 0.003}};
  for (std::size_t i = 0; i < cameras.size(); ++i) {
    SCOPED_TRACE(i);
    for (const int count : {2, 10}) {
      expect_true(from_frames(frames_of(disc(), cameras[i], count)), cameras[i], 0.05);
    }
  }
}

TEST(NoiseFromFrames, IgnoresAPartThatMovesOnItsOwn) {
  std::vector<Image> frames;
  for (int i = 0; i < 6; ++i) {
    Scene scene = disc(40);
    scene.discs.push_back({{30.0 + 25 * i, 25}, 18, -100});
    frames.push_back(Simulator(scene).frame(i));
  }
  expect_true(from_frames(frames), {}, 0.03);
}

TEST(NoiseFromFrames, ReadsTheEdgesUnderAClippedBacklight) {
  expect_true(from_frames(frames_of(disc(60, 40, 300), {}, 10)), {}, 0.05);
}

TEST(NoiseFromFrames, CountsARepeatedFrameOnce) {
  const std::vector<Image> two = frames_of(disc(), {}, 2);
  EXPECT_EQ(from_frames({two[0], two[0], two[1], two[0]}).variance_at(120),
            from_frames(two).variance_at(120));
}

TEST(NoiseFromFrames, FindsCorrelationAlongOneAxis) {
  const NoiseCurve curve = from_frames(smeared_frames(4));
  EXPECT_NEAR(curve.variance_at(120), 8.08, 0.25);
  EXPECT_NEAR(curve.correlation_x, 0.5, 0.02);
  EXPECT_EQ(curve.correlation_y, 0);
}

TEST(NoiseFromFrames, RefusesFramesThatShowNoNoise) {
  const Image frame = Simulator(disc()).frame(0);
  EXPECT_THROW(from_frames({}), DataError);
  EXPECT_THROW(from_frames({frame}), DataError);
  EXPECT_THROW(from_frames({frame, frame}), DataError);
  EXPECT_THROW(from_frames({frame, Simulator({64, 64}).frame(0)}), DataError);
}

TEST(NoiseFromImage, IsTrueOnBothPlateaus) {
  for (const CameraModel& camera : std::vector<CameraModel>{
           {}, {.bits = 10}, {.bits = 16}, {8, 8, 0.3}, {8, 0.3, 0}, {.shake_px = 2}}) {
    for (const Image& frame : frames_of(disc(), camera, 5)) {
      expect_true(noise_from_image(frame.view(), beside(60)), camera, 0.06);
    }
  }
}

TEST(NoiseFromImage, FindsASmallPartByItsPlaces) {
  Scene scene = disc(25);
  scene.width = scene.height = 1000;
  expect_true(noise_from_image(Simulator(scene).frame(0).view(), beside(25)), {}, 0.08);
}

TEST(NoiseFromImage, DoesNotTrustOnePatchManyTimes) {
  for (const Image& frame : frames_of(disc(8), {}, 20)) {
    EXPECT_GT(ratio(noise_from_image(frame.view(), beside(8)), 40), 0.9);
  }
}

TEST(NoiseFromImage, IsCautiousUnderAClippedBacklight) {
  const Image frame = Simulator(disc(60, 40, 300)).frame(0);
  const NoiseCurve curve = noise_from_image(frame.view(), beside(60));
  EXPECT_NEAR(ratio(curve, 40), 1, 0.05);
  EXPECT_TRUE(curve.is_extrapolated(150));
  EXPECT_GT(ratio(curve, 150), 1);
  EXPECT_LT(ratio(curve, 150), 1.5);
}

TEST(NoiseFromImage, NeverReadsLowForATinyPartUnderABarelyClippedBacklight) {
  for (const CameraModel& camera : {CameraModel{}, CameraModel{8, 3, 0}}) {
    for (const double light : {256.0, 257.0, 257.5, 258.0}) {
      for (const Image& frame : frames_of(disc(6, 40, light), camera, 50)) {
        ASSERT_GT(ratio(noise_from_image(frame.view(), beside(6)), 150, camera), 1) << light;
      }
    }
  }
}

TEST(NoiseFromImage, AssumesANoisyCameraWhereBothSidesAreClipped) {
  Image frame = Simulator(disc()).frame(0);
  for (std::uint16_t& pixel : frame.pixels) pixel = std::clamp(2 * (pixel - 56), 0, 255);
  const NoiseCurve curve = noise_from_image(frame.view(), beside(60));
  EXPECT_TRUE(curve.is_extrapolated(128));
  EXPECT_NEAR(std::sqrt(curve.variance_at(128)), 4, 0.1);
}

TEST(NoiseFromImage, SeesAllOfCorrelatedNoise) {
  const NoiseCurve curve = noise_from_image(smeared_frames(1)[0].view(), beside(60));
  EXPECT_NEAR(std::sqrt(curve.variance_at(120) / 8.08), 1, 0.08);
  EXPECT_NEAR(curve.correlation_x, 0.5, 0.08);
}

TEST(NoiseFromImage, ScalesWithTheWayBitsAreStored) {
  const Image low = Simulator(disc(), {.bits = 12}).frame(0);
  Image high = low;
  for (std::uint16_t& pixel : high.pixels) pixel *= 16;
  high.levels = {4095 * 16, 16};
  EXPECT_DOUBLE_EQ(noise_from_image(high.view()).variance_at(16 * 2000),
                   256 * noise_from_image(low.view()).variance_at(2000));
}

TEST(NoiseFromImage, LeavesRoundingInANoiseFreeImage) {
  const Image frame = Simulator(disc(), CameraModel::noiseless(8)).frame(0);
  const NoiseCurve curve = noise_from_image(frame.view(), beside(60));
  EXPECT_NEAR(curve.variance_at(120), 1.0 / 12, 0.02);
  EXPECT_EQ(curve.correlation_x, 0);
}

TEST(NoiseFromImage, CopesWithTinyImagesAndStrayPlaces) {
  const Image frame = Simulator(disc()).frame(0);
  const std::vector<Vec2> places{{0, 0}, {-5, 1e30}, {std::numeric_limits<double>::quiet_NaN(), 1}};
  for (const int width : {1, 2, 4, 5, 16}) {
    for (const int height : {1, 3, 5, 40}) {
      ImageView view = frame.view();
      view.width = width;
      view.height = height;
      const double variance = noise_from_image(view, places).variance_at(200);
      EXPECT_GE(variance, width * height >= 25 ? 2 : 1.0 / 12) << width << " x " << height;
      EXPECT_LT(variance, 100);
    }
  }
}

class NoiseOutsideData : public test::OutsideData {
 protected:
  static std::vector<Image> load(const std::string& path, std::size_t most = 30) {
    std::vector<Image> frames;
    for (const ImageRef& ref : list_images({test::outside_data_dir() / path}).images) {
      if (frames.size() < most) frames.push_back(load_frame(ref).image);
    }
    return frames;
  }
};

TEST_F(NoiseOutsideData, FlatFramesGiveTheCamerasGain) {
  const NoiseKnot low = from_frames(load("camera-noise/level1")).knots.front();
  const std::vector<Image> bright = load("camera-noise/level7");
  const NoiseKnot high = from_frames(bright).knots.front();
  EXPECT_NEAR((high.variance - low.variance) / (high.value - low.value), 0.28, 0.01);
  const double single = noise_from_image(bright[0].view()).variance_at(high.value);
  EXPECT_NEAR(std::sqrt(single / high.variance), 1, 0.05);
}

TEST_F(NoiseOutsideData, MovingGearsDoNotCount) {
  const std::vector<Image> frames = load("repeats/screws");
  std::vector<ImageView> left;
  for (const Image& frame : frames) left.emplace_back(frame.view()).width = 180;
  const NoiseCurve still = noise_from_frames(left);
  const NoiseCurve whole = from_frames(frames);
  for (const double grey : {20, 80, 150}) {
    EXPECT_NEAR(std::sqrt(whole.variance_at(grey) / still.variance_at(grey)), 1, 0.05);
  }
}

TEST_F(NoiseOutsideData, NoiseMayFallWithLevel) {
  const NoiseCurve curve = from_frames(load("repeats/stripes"));
  EXPECT_GT(curve.variance_at(250), 1.5 * curve.variance_at(480));
  EXPECT_GT(curve.variance_at(480), curve.variance_at(700));
}

TEST_F(NoiseOutsideData, AStillEdgeShowsTheLevelsBelowAClippedBacklight) {
  const NoiseCurve curve = from_frames(load("repeats/plate"));
  EXPECT_FALSE(curve.is_extrapolated(3000));
  // Shot noise: the variance lies on a straight line.
  const double between = (curve.variance_at(1000) + curve.variance_at(3000)) / 2;
  EXPECT_NEAR(curve.variance_at(2000) / between, 1, 0.08);
}

TEST_F(NoiseOutsideData, AWasherShowsItsDarkPlateauOnly) {
  const NoiseCurve curve = noise_from_image(load("washers", 1)[0].view(), beside(680, {1007, 764}));
  EXPECT_NEAR(std::sqrt(curve.variance_at(12)), 2.4, 0.5);
  EXPECT_TRUE(curve.is_extrapolated(128));
}

}  // namespace
}  // namespace sigmaray
