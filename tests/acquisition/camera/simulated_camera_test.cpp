#include "acquisition/camera/simulated_camera.h"

#include <gtest/gtest.h>

#include <cmath>
#include <thread>

#include "acquisition/simulator/simulator.h"
#include "core/error.h"
#include "core/statistics.h"

namespace sigmaray {
namespace {

using namespace std::chrono_literals;

constexpr Region kInsideBore{412, 398, 200, 200};

TEST(SimulatedCamera, HasTheModelsNoiseIndependentInSpaceAndTime) {
  const auto camera = open_simulated_camera(
      {.exposure_us = 2500, .gain_db = 6, .region = kInsideBore, .pixel_format = "Mono12"}, 1);
  const Image first = camera->next(10s).value().image;
  const Image second = camera->next(10s).value().image;
  ASSERT_EQ(first.width, 200);
  ASSERT_EQ(first.levels.white, 4095);
  const double light = 200.0 / 4;
  const double scale = std::pow(10, 6.0 / 20) * 4095 / 255;
  const CameraModel model;
  const double sd = scale * std::sqrt(square(model.read_noise_grey) + model.shot_noise * light);
  const auto z = [&](const Image& image, std::size_t i) {
    return (image.pixels[i] - scale * light) / sd;
  };
  const std::size_t count = first.pixels.size() - 1;
  const auto average = [&](const auto& term) {
    std::vector<double> terms(count);
    for (std::size_t i = 0; i < count; ++i) terms[i] = term(i);
    return mean(terms);
  };
  const double limit = 4 / std::sqrt(count);
  EXPECT_NEAR(average([&](auto i) { return z(first, i); }), 0, limit);
  EXPECT_NEAR(average([&](auto i) { return square(z(first, i)); }), 1, std::sqrt(2) * limit);
  EXPECT_NEAR(average([&](auto i) { return std::pow(z(first, i), 4); }), 3, std::sqrt(96) * limit);
  EXPECT_NEAR(average([&](auto i) { return z(first, i) * z(first, i + 1); }), 0, limit);
  EXPECT_NEAR(average([&](auto i) { return z(first, i) * z(second, i); }), 0, limit);
}

TEST(SimulatedCamera, GivesOneFrameForEachSoftwareTrigger) {
  const auto camera =
      open_simulated_camera({.region = kInsideBore, .trigger = Trigger::kSoftware}, 1);
  for (std::uint64_t number = 1; number <= 2; ++number) {
    EXPECT_FALSE(camera->next(40ms));
    camera->trigger();
    EXPECT_EQ(camera->next(10s).value().number, number);
  }
  EXPECT_FALSE(camera->status().frame_period_ms);
}

TEST(SimulatedCamera, CountsFramesNotFetchedAsLost) {
  const auto camera = open_simulated_camera(
      {.exposure_us = 500, .frames_per_second = 1000, .region = kInsideBore}, 1);
  std::this_thread::sleep_for(30ms);
  const std::uint64_t number = camera->next(0ms).value().number;
  EXPECT_GT(number, 20U);
  EXPECT_GE(camera->status().lost, number - 1);
  EXPECT_EQ(camera->status().frames, 1U);
}

TEST(SimulatedCamera, RefusesWhatItCannotDo) {
  EXPECT_THROW(open_camera("sim", {.exposure_us = 1}), SettingsError);
  EXPECT_THROW(open_camera("sim", {.region = Region{1000, 0, 25, 25}}), SettingsError);
  EXPECT_THROW(open_camera("sim", {.pixel_format = "RGB8"}), SettingsError);
}

}  // namespace
}  // namespace sigmaray
