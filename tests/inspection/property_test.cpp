// Shifting, turning, mirroring, inverting and rescaling act on results as they should.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <random>

#include "acquisition/simulator/simulator.h"
#include "inspection/inspector.h"
#include "inspection/points/given_points.h"

namespace sigmaray::test {
namespace {

constexpr int kSide = 160;
constexpr Vec2 kMiddle{(kSide - 1) / 2.0, (kSide - 1) / 2.0};
enum Asked : std::size_t { kDiameter, kDistance, kAngle, kRoundness, kX, kY };
constexpr std::string_view kAsked = R"(
characteristic = [
  {name = "d", kind = "diameter", of = "c"}, {name = "e", kind = "distance", of = ["c", "a"]},
  {name = "w", kind = "angle", of = ["a", "b"]}, {name = "r", kind = "roundness", of = "c"},
  {name = "x", kind = "x", of = "c"}, {name = "y", kind = "y", of = "c"}])";

// About the image's middle.
struct Motion {
  bool mirror = false;
  double turn_deg = 0;
  double scale = 1;
  Vec2 shift;

  Vec2 operator()(Vec2 point) const {
    const Vec2 from = point - kMiddle;
    const Vec2 axis = unit_vector(radians(turn_deg));
    return kMiddle + shift +
           scale * (from.x * axis + (mirror ? -from.y : from.y) * perpendicular(axis));
  }
};

// A square plate with a bore, drawn from a seed.
struct RandomPart {
  explicit RandomPart(int seed) : random(seed) {
    plate = {kMiddle + Vec2{between(-2, 2), between(-2, 2)}, 80, 80, between(0, 360), -150};
    bore = {plate.point_at(between(-0.03, 0.03), 0), between(15, 22), 150};
    blur_px = between(0.8, 1.6);
  }

  double between(double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  }

  Image image(const Motion& move = {}) const {
    const Scene scene{kSide,
                      kSide,
                      200,
                      blur_px,
                      {{move(bore.centre_px), move.scale * bore.radius_px, bore.step_grey}},
                      {{move(plate.centre_px), move.scale * 80, move.scale * 80,
                        std::fmod(move.turn_deg + (move.mirror ? -1 : 1) * plate.angle_deg, 360),
                        plate.step_grey}}};
    return Simulator(scene, {.read_noise_grey = 1.5, .shot_noise = 0}).frame(0);
  }

  // No ray of the circle is an exact diagonal, which could step along x or along y.
  std::vector<Estimate> measured(const Image& image, const Motion& move,
                                 std::string_view settings) const {
    const auto at = [&](Vec2 point) {
      return fmt::format("[{}, {}]", move(point).x, move(point).y);
    };
    const std::string plan = fmt::format(
        R"({}
element = [{{name = "c", kind = "circle", center = {}, radius = {}, rays = 44, search = 9}},
  {{name = "a", kind = "line", from = {}, to = {}, rays = 20, search = 9}},
  {{name = "b", kind = "line", from = {}, to = {}, rays = 20, search = 9}}]{})",
        settings, at(bore.centre_px), move.scale * bore.radius_px, at(plate.point_at(-0.35, 0.5)),
        at(plate.point_at(0.35, 0.5)), at(plate.point_at(0.5, -0.35)),
        at(plate.point_at(0.5, 0.35)), kAsked);
    const double variance = (2.25 + 1.0 / 12) * image.levels.quantum * image.levels.quantum;
    const CameraNoise noise{{{{0, variance}, {1.0 * image.levels.white, variance}}}, image.levels};
    ThreadPool pool;
    return estimates(Inspector(parse_plan(plan, "plan"), {noise}, pool).measure(image.view(), ""));
  }

  static std::vector<Estimate> estimates(const Result& result) {
    std::vector<Estimate> all;
    for (const CharacteristicResult& each : result.characteristics) {
      EXPECT_EQ(each.failure, "");
      all.push_back(each.estimate);
    }
    return all;
  }

  std::mt19937 random;
  Bar plate;
  Disc bore;
  double blur_px = 0;
};

// For motions that take pixels to pixels.
Image moved_pixels(const Image& image, const Motion& move) {
  Image out = image;
  for (int y = 0; y < kSide; ++y) {
    for (int x = 0; x < kSide; ++x) {
      const Vec2 to = move({1.0 * x, 1.0 * y});
      out.pixels[(std::lround(to.y) + kSide) % kSide * kSide +
                 (std::lround(to.x) + kSide) % kSide] = image.pixels[y * kSide + x];
    }
  }
  return out;
}

std::string budget_of(const Estimate& estimate) {
  std::string text = "\n";
  for (const Contribution& row : estimate.budget)
    text += fmt::format("{} {:.3g}; ", row.name(), row.u);
  return text;
}

// 10,000 trials leave each U 1 % uncertain, so two differ by up to 6 %: four standard deviations.
void expect_moved(const std::vector<Estimate>& before, const std::vector<Estimate>& after,
                  const Motion& move, double tolerance) {
  for (const Asked asked : {kDiameter, kDistance, kAngle, kRoundness}) {
    const double scale = asked == kAngle ? 1 : move.scale;
    EXPECT_NEAR(after[asked].value / scale, before[asked].value, tolerance) << asked;
    EXPECT_NEAR(after[asked].expanded / scale / before[asked].expanded, 1, 0.06)
        << asked << budget_of(before[asked]) << budget_of(after[asked]);
  }
  const Vec2 centre = move({before[kX].value, before[kY].value});
  EXPECT_LT(norm(Vec2{after[kX].value, after[kY].value} - centre), tolerance * move.scale);
}

class SceneProperty : public testing::TestWithParam<const char*> {
 protected:
  std::string criterion = fmt::format("edge.criterion = \"{}\"\n", GetParam());
};

TEST_P(SceneProperty, MovingThePixelsMovesTheResult) {
  for (int seed = 0; seed < 6; ++seed) {
    const RandomPart part(seed);
    const Image image = part.image();
    const auto before = part.measured(image, {}, criterion);
    for (const Motion& move : {Motion{.shift = {seed + 1.0, -7}}, Motion{.turn_deg = 90},
                               Motion{.turn_deg = 180}, Motion{.mirror = true}}) {
      SCOPED_TRACE(fmt::format("seed {}, turn {}, mirror {}", seed, move.turn_deg, move.mirror));
      expect_moved(before, part.measured(moved_pixels(image, move), move, criterion), move, 1e-4);
    }
  }
}

TEST_P(SceneProperty, InvertingOrStoringHigherChangesNothing) {
  for (int seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const RandomPart part(seed);
    Image image = part.image();
    const auto before = part.measured(image, {}, criterion);
    Image high = image;
    for (std::uint16_t& pixel : high.pixels) pixel *= 256;
    high.levels = infer_levels(high.view());
    expect_moved(before, part.measured(high, {}, criterion), {}, 1e-4);
    for (std::uint16_t& pixel : image.pixels) pixel = 255 - pixel;
    expect_moved(before, part.measured(image, {}, criterion), {}, 1e-4);
  }
}

TEST_P(SceneProperty, AnyMotionOfThePartLeavesItsSizesWithinU) {
  for (int seed = 0; seed < 12; ++seed) {
    RandomPart part(seed);
    const Motion move{seed % 2 == 1,
                      part.between(0, 360),
                      part.between(0.8, 1.15),
                      {part.between(-3, 3), part.between(-3, 3)}};
    const auto before = part.measured(part.image(), {}, criterion);
    const auto after = part.measured(part.image(move), move, criterion);
    for (const Asked asked : {kDiameter, kDistance}) {
      EXPECT_NEAR(after[asked].value / move.scale, before[asked].value, before[asked].expanded)
          << seed;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Criteria, SceneProperty,
                         testing::Values("dynamic-threshold", "profile-fit"));

TEST(PointsProperty, AnyMotionOfThePointsMovesTheResult) {
  const Plan plan = parse_plan(std::string(kAsked) + R"(
element = [{name = "c", kind = "circle"}, {name = "a", kind = "line"}, {name = "b", kind = "line"}])",
                               "plan", PlanUse::kPoints);
  ThreadPool pool;
  for (int seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    RandomPart part(seed);
    const Motion move{seed % 2 == 1,
                      part.between(0, 360),
                      std::pow(10, part.between(-3, 3)),
                      {part.between(-1e3, 1e3), part.between(-1e3, 1e3)}};
    GivenPoints points(3);
    for (int i = 0; i < 12; ++i) {
      points[0].push_back({part.bore.centre_px + part.bore.radius_px * unit_vector(i * 0.5)});
      points[1].push_back({part.plate.point_at(i / 12.0 - 0.5, 0.5)});
      points[2].push_back({part.plate.point_at(0.5, i / 12.0 - 0.5)});
    }
    GivenPoints moved(3);
    for (std::size_t element = 0; element < 3; ++element) {
      for (GivenPoint& point : points[element]) {
        point = {point.position + Vec2{part.between(-0.01, 0.01), part.between(-0.01, 0.01)},
                 Vec2{0.02, 0.02}};
        moved[element].push_back({move(point.position), move.scale * *point.u});
      }
    }
    expect_moved(RandomPart::estimates(evaluate_given(plan, points, {}, pool)),
                 RandomPart::estimates(evaluate_given(plan, moved, {}, pool)), move, 1e-7);
  }
}

}  // namespace
}  // namespace sigmaray::test
