#include "inspection/studies/session_recorder.h"
#include "knowledgebase/training/train.h"
#include "tests/inspection/sensor/sensor_bench.h"

namespace sigmaray::test {
namespace {

using testing::Contains;
using testing::IsEmpty;
using testing::Not;

TEST(Gamma, DeclaredCurvesGiveTheTrueSize) {
  const Result power =
      measure_image(hole_plan("optics.gamma = 2.2", 64, 35), sensor_case("gamma.png"));
  EXPECT_NEAR(diameter_in(power).value, 70, 0.04);
  const Result srgb = measure_image(hole_plan("optics.gamma = 'srgb'"), sensor_case("srgb.png"));
  EXPECT_NEAR(diameter_in(srgb).value, 120, 0.02);
  for (const double gamma : {0.5, 1.4, 2.2}) {
    for (const int bits : {8, 12, 16}) {
      const Result result =
          SensorBench{.habit = coded_by({gamma}), .dark_grey = 30, .bits = bits}.measure(
              fmt::format("optics.gamma = {}", gamma));
      EXPECT_NEAR(diameter_in(result).value, 120, 0.02) << gamma << " " << bits;
      EXPECT_EQ(result.bits, bits);
      EXPECT_THAT(codes_of(result), IsEmpty());
    }
  }
}

TEST(Gamma, TheNoiseIsCarriedOver) {
  for (const bool frames : {false, true}) {
    // In the quiet camera, rounding is a third of the variance.
    for (const auto& [bits, noise] : {std::pair{8, 1.0}, {8, 0.35}, {12, 1.0}}) {
      const SensorBench bench{.habit = coded_by({2.2}), .noise = noise, .bits = bits};
      EXPECT_NEAR(bench.scatter_ratio("optics.gamma = 2.2", frames), 1, 0.08)
          << frames << " " << bits << " " << noise;
    }
  }
}

TEST(Gamma, ClippingIsStillSeen) {
  for (const double limit : {255.0, 235.0}) {
    const auto habit = [&](double grey, int x, int y) {
      return std::min(limit, coded_by({2.2})(grey, x, y));
    };
    const SensorBench bench{.habit = habit, .light_grey = 320};
    EXPECT_THAT(codes_of(bench.measure("optics.gamma = 2.2")), Contains("clipped"));
    EXPECT_NEAR(bench.scatter_ratio("optics.gamma = 2.2", true), 1, 0.15) << limit;
  }
}

TEST(Gamma, AModelOfAnotherGammaIsNoticed) {
  const TempDir folder;
  ThreadPool pool;
  Store store(folder / "kb.db", Store::Access::kCreate);
  const std::vector<Image> images = SensorBench{.habit = coded_by({2.2})}.frames(24);
  for (const std::size_t first : {0U, 12U}) {
    SessionRecorder recorder(parse_plan(hole_plan("optics.gamma = 2.2"), "plan"), {}, pool);
    for (const Image& image : std::span(images).subspan(first, 12))
      recorder.add({.image = image.view()});
    store.add_session(recorder.finish().session);
  }
  const MeasurementContext context{.model = store.add_model(train(store, "default").model)};
  const auto codes = [&](std::string_view settings) {
    const Inspector inspector(parse_plan(hole_plan(settings), "plan"), context, pool);
    return codes_of(inspector.measure(images[0].view(), ""));
  };
  EXPECT_THAT(codes("optics.gamma = 2.2"), Not(Contains("model-camera-differs")));
  EXPECT_THAT(codes("optics.gamma = 1.8"), Contains("model-camera-differs"));
  EXPECT_THAT(codes(""), Contains("model-camera-differs"));
}

}  // namespace
}  // namespace sigmaray::test
