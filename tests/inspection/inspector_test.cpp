#include "inspection/inspector.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "acquisition/files/image_file.h"
#include "core/error.h"
#include "core/statistics.h"
#include "tests/inspection/accuracy_study.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

Result measure(const Plan& plan, const Image& image, const MeasurementContext& context = {},
               int threads = 1) {
  ThreadPool pool(threads);
  return Inspector(plan, context, pool).measure(image.view(), "part");
}

TEST(Inspector, MeasuresEveryKindNearItsTruth) {
  const Result result = measure(Plate().plan(), Simulator(Plate().scene()).frame(0));
  const double wall = 75 + dot(Vec2{0.2, -0.6}, unit_vector(radians(93)));
  const std::vector truth{80.0, 100.3, 99.6, 150.0, wall, 90.0};
  ASSERT_TRUE(result.complete());
  for (std::size_t i = 0; i < truth.size(); ++i) {
    EXPECT_NEAR(result.characteristics[i].estimate.value, truth[i], 0.05) << i;
  }
  EXPECT_EQ(result.noise.source, NoiseSource::kSingleImage);
  EXPECT_THAT(result.left_out, Contains(HasSubstr("shake")));
}

TEST(Inspector, ThreadsChangeNoNumber) {
  const Image image = Simulator(Plate().scene()).frame(0);
  const Result one = measure(Plate().plan(), image);
  const Result four = measure(Plate().plan(), image, {}, 4);
  for (std::size_t i = 0; i < one.characteristics.size(); ++i) {
    EXPECT_EQ(one.characteristics[i].estimate.expanded, four.characteristics[i].estimate.expanded);
  }
}

TEST(Inspector, UnitsScaleLengthsAndNeedAScale) {
  const Image image = Simulator(Plate().scene()).frame(0);
  const Estimate px = measure(Plate().plan(), image).characteristics[0].estimate;
  const Result inch = measure(Plate().plan("unit='in'\nscale={pixel_size_um=254}"), image);
  EXPECT_NEAR(inch.characteristics[0].estimate.value, px.value / 100, 1e-9);
  EXPECT_NEAR(inch.characteristics[0].estimate.u_repeat / px.u_repeat, 0.01, 1e-7);
  EXPECT_THAT(inch.left_out, Contains(HasSubstr("scale")));
  EXPECT_THROW(measure(Plate().plan("unit='mm'"), image), SettingsError);
}

TEST(Inspector, AMissingElementFailsOnlyItsCharacteristics) {
  Scene scene = Plate().scene();
  scene.discs.clear();
  const Result result = measure(Plate().plan(), Simulator(scene).frame(0));
  EXPECT_THAT(result.characteristics[0].failure, HasSubstr("bore"));
  EXPECT_EQ(result.elements[0].points.size(), 60U);
  EXPECT_NEAR(result.characteristics[3].estimate.value, 150, 0.05);
}

TEST(Inspector, TurningALineToTheVerticalChangesNeitherResidualsNorU) {
  std::vector<Result> results;
  for (const double angle : {89.999, 90.0}) {
    const Scene scene{.width = 200, .height = 200, .bars = {{{50.3, 100}, 400, 100, angle, -150}}};
    const Vec2 from = scene.bars[0].point_at(-0.2, -0.5), to = scene.bars[0].point_at(0.2, -0.5);
    const std::string plan = fmt::format(
        "element=[{{name='l', kind='line', from=[{},{}], to=[{},{}], rays=41}}]\n"
        "characteristic=[{{name='s', kind='residual_sd', of='l'}}, {{name='x', kind='x', of='l'}},"
        "{{name='y', kind='y', of='l'}}]",
        from.x, from.y, to.x, to.y);
    results.push_back(measure(parse_plan(plan, "line"), Simulator(scene, {.bits = 16}).frame(0)));
  }
  for (const int i : {0, 1}) {
    const Estimate& a = results[0].characteristics[i].estimate;
    const Estimate& b = results[1].characteristics[i].estimate;
    EXPECT_NEAR(a.value, b.value, 2e-4);
    EXPECT_NEAR(a.expanded / b.expanded, 1, 0.01);
  }
  EXPECT_THAT(results[1].characteristics[2].failure, HasSubstr("only repeat the plan"));
}

TEST(Inspector, NoiseOfAnotherDepthOrAModelOfAnotherSetupIsNotApplied) {
  const MeasurementContext other{noise_of(Simulator(Plate().scene(), {.bits = 12})),
                                 Model{.setup = {"default", Criterion::kProfileFit}, .version = 3}};
  const Result result = measure(Plate().plan(), Simulator(Plate().scene()).frame(0), other);
  EXPECT_EQ(result.noise.source, NoiseSource::kSingleImage);
  EXPECT_EQ(result.model.kind, "grey-noise");
  EXPECT_THAT(result.diagnostics.warnings(), Contains(HasSubstr("12-bit")));
  EXPECT_THAT(result.diagnostics.warnings(), Contains(HasSubstr("profile-fit")));
}

using WashersOutsideData = OutsideData;

TEST_F(WashersOutsideData, OnePlanMeasuresAllAsTheCmmDoes) {
  const Plan plan = load_plan(source_dir() / "examples/washers/plan.toml");
  std::ifstream table(outside_data_dir() / "washers/cmm.csv");
  std::string line;
  std::getline(table, line);
  std::vector<double> ours, cmm;
  while (std::getline(table, line)) {
    std::ranges::replace(line, ',', ' ');
    std::istringstream cells(line);
    int id = 0;
    double d_out = 0;
    cells >> id;
    for (int column = 0; column < 5; ++column) cells >> d_out;
    const Frame frame = load_frame({outside_data_dir() / fmt::format("washers/{:04}.png", id)});
    const Result result = measure(plan, frame.image);
    ASSERT_TRUE(result.complete()) << id;
    EXPECT_THAT(result.diagnostics.warnings(), Contains(HasSubstr("clipped")));
    ours.push_back(result.characteristics[0].estimate.value);
    cmm.push_back(d_out);
  }
  ASSERT_EQ(ours.size(), 25U);
  const double scale = mean(cmm) / mean(ours);
  std::vector<double> differences_um;
  for (std::size_t i = 0; i < ours.size(); ++i)
    differences_um.push_back(1000 * (scale * ours[i] - cmm[i]));
  EXPECT_LT(figure("sd against the CMM, µm", std::sqrt(sample_variance(differences_um))), 5.15);
}

}  // namespace
}  // namespace sigmaray::test
