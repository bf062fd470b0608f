#include <fmt/core.h>
#include <gmock/gmock.h>

#include "inspection/forecast/forecast.h"
#include "tests/inspection/accuracy_study.h"
#include "tests/inspection/damaged_part.h"

namespace sigmaray::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

constexpr double kSheetDistortion = 0.01;

std::string lens_plan(const std::string& head, Vec2 centre) {
  return fmt::format(
      "{}\ntrials = 2000\nelement = [{{name='c', kind='circle', center=[{},{}], radius=50}}]\n"
      "characteristic = [{{name='d', kind='diameter', of='c'}}, {{name='x', kind='x', of='c'}}]",
      head, centre.x, centre.y);
}

Image through_lens(Vec2 centre, double distortion) {
  Scene scene{.width = 640, .height = 480, .discs = {{centre, 50, -170}}};
  scene.lens = radial_lens(scene, distortion);
  return Simulator(scene).frame(0);
}

TEST(DataSheetDistortion, CoversALensAtItsLimitWhereverTheScaleWasTaken) {
  const std::array<Vec2, 3> places{{{320, 240}, {160, 300}, {565, 405}}};
  for (const double distortion : {-kSheetDistortion, kSheetDistortion}) {
    std::vector<Image> images;
    std::vector<std::string> heads{"optics.distortion = 0.01"};
    for (const Vec2 place : places) {
      images.push_back(through_lens(place, distortion));
      const Result gauged = measure_image(lens_plan("", place), images.back());
      heads.push_back(fmt::format("{}\nunit = 'um'\nscale.pixel_size_um = {}", heads[0],
                                  100 / gauged.characteristics[0].estimate.value));
    }
    for (std::size_t i = 0; i < places.size(); ++i) {
      for (const std::string& head : heads) {
        const Result result = measure_image(lens_plan(head, places[i]), images[i]);
        const Estimate& diameter = result.characteristics[0].estimate;
        const Estimate& x = result.characteristics[1].estimate;
        EXPECT_NEAR(diameter.value, 100, diameter.expanded) << head << i;
        EXPECT_NEAR(x.value, places[i].x, x.expanded) << head << i;
        EXPECT_THAT(result.left_out, Not(Contains(HasSubstr("distortion"))));
        // Twice the most that such a lens can do to a size.
        EXPECT_LT(diameter.expanded, 4 * kSheetDistortion * 100);
      }
    }
  }
}

TEST(DataSheetDistortion, CountsInAForecast) {
  ThreadPool pool;
  const auto predicted = [&](const std::string& optics) {
    const Plan plan =
        parse_plan(lens_plan(optics + "\nunit = 'um'\nscale.pixel_size_um = 1", {320, 240}), "plan",
                   PlanUse::kForecast);
    return forecast(plan, {}, pool).characteristics[0].result;
  };
  const CharacteristicResult with = predicted("optics.distortion = 0.01");
  const CharacteristicResult without = predicted("");
  EXPECT_NEAR(std::sqrt(square(with.estimate.expanded) - square(without.estimate.expanded)),
              1.96 * std::sqrt(2) * kSheetDistortion * 100, 0.25);
  EXPECT_THAT(with.left_out, Not(Contains(HasSubstr("distortion"))));
  EXPECT_THAT(without.left_out, Contains(HasSubstr("distortion")));
}

}  // namespace
}  // namespace sigmaray::test
