#include "geometry/fit.h"

#include <gmock/gmock.h>

#include <array>
#include <fstream>
#include <random>
#include <vector>

#include "tests/support/files.h"

namespace sigmaray {
namespace {

using testing::HasSubstr;

std::vector<Vec2> arc_points(Vec2 centre, double radius, double span_deg, int count) {
  std::vector<Vec2> points(count);
  for (int i = 0; i < count; ++i) {
    points[i] = centre + radius * unit_vector(radians(20 + span_deg * i / count));
  }
  return points;
}

std::string failure(ShapeKind kind, const std::vector<Vec2>& points) {
  return fit_shape(kind, points).failure;
}

TEST(CircleFit, RecoversAUnitCircleFarFromTheOrigin) {
  const Fit fit = fit_shape(ShapeKind::kCircle, arc_points({1e6, 1e6}, 1, 360, 50));
  ASSERT_TRUE(fit.ok()) << fit.failure;
  EXPECT_NEAR(norm(fit.shape.centre - Vec2{1e6, 1e6}), 0, 1e-9);
  EXPECT_NEAR(fit.shape.radius, 1, 1e-9);
}

TEST(CircleFit, RecoversAnyArcInAnyUnit) {
  for (const double unit : {1e-9, 1.0, 1e9}) {
    for (const double span_deg : {0.5, 5.0, 90.0, 360.0}) {
      for (const int count : {3, 4, 100}) {
        const Fit fit =
            fit_shape(ShapeKind::kCircle, arc_points(unit * Vec2{3, -2}, unit, span_deg, count));
        ASSERT_TRUE(fit.ok()) << fit.failure;
        EXPECT_NEAR(fit.shape.radius / unit, 1, 1e-9) << span_deg << " degrees, " << count;
      }
    }
  }
}

TEST(CircleFit, ReachesTheGeometricMinimumOnNoisyArcs) {
  std::mt19937 random(1);
  std::normal_distribution<double> noise;
  for (int run = 0; run < 400; ++run) {
    const double span_deg = run % 2 == 0 ? 10 : 300;
    const double sd = run % 2 == 0 ? 0.1 : 15;
    std::vector<Vec2> points = arc_points({500, 400}, 100, span_deg, 40);
    for (Vec2& point : points) point += sd * Vec2{noise(random), noise(random)};
    const Fit fit = fit_shape(ShapeKind::kCircle, points);
    ASSERT_TRUE(fit.ok()) << fit.failure;
    double by_radius = 0;
    Vec2 by_centre;
    for (const Vec2 point : points) {
      by_radius += fit.shape.residual(point);
      by_centre += fit.shape.residual(point) * fit.shape.normal_at(point);
    }
    EXPECT_NEAR(by_radius, 0, 1e-8);
    EXPECT_NEAR(norm(by_centre), 0, 1e-8);
  }
}

// Gander, Golub and Strebel, "Least-squares fitting of circles and ellipses" (1994).
TEST(CircleFit, MatchesAPublishedCaseWithLargeResiduals) {
  const std::vector<Vec2> points{{1, 7}, {2, 6}, {5, 8}, {7, 7}, {9, 5}, {3, 7}};
  const Shape circle = fit_shape(ShapeKind::kCircle, points).shape;
  EXPECT_NEAR(circle.centre.x, 4.7398, 1e-4);
  EXPECT_NEAR(circle.centre.y, 2.9835, 1e-4);
  EXPECT_NEAR(circle.radius, 4.7142, 1e-4);
}

TEST(LineFit, HasTheSameResidualsAtAnyAngle) {
  const std::array offsets{0.1, -0.2, 0.2, -0.2, 0.1};  // without mean or trend
  for (const double angle_deg : {0.0, 45.0, 89.999, 90.0, 90.001, 180.0, 270.0}) {
    const Vec2 heading = unit_vector(radians(angle_deg));
    std::vector<Vec2> points(offsets.size());
    for (int i = 0; i < 5; ++i) {
      points[i] = Vec2{300, 200} + 10 * i * heading + offsets[i] * perpendicular(heading);
    }
    const Shape line = fit_shape(ShapeKind::kLine, points, heading).shape;
    for (int i = 0; i < 5; ++i) EXPECT_NEAR(line.residual(points[i]), offsets[i], 1e-12);
  }
}

TEST(PointFit, IsTheMean) {
  const std::vector<Vec2> points{{1, 2}, {3, 6}};
  EXPECT_EQ(fit_shape(ShapeKind::kPoint, points).shape.centre, (Vec2{2, 4}));
}

TEST(Fit, SaysWhyItRefuses) {
  using enum ShapeKind;
  EXPECT_THAT(failure(kPoint, {}), HasSubstr("too few"));
  EXPECT_THAT(failure(kCircle, {{0, 0}, {1, 1}}), HasSubstr("at least 3"));
  EXPECT_THAT(failure(kLine, {{0.1, 7}, {0.1, 7}, {0.1, 7}}), HasSubstr("coincide"));
  EXPECT_THAT(failure(kCircle, {{0.1, 0.3}, {0.2, 0.6}, {0.3, 0.9}}), HasSubstr("collinear"));
  EXPECT_THAT(failure(kCircle, {{0, 0}, {1, 2}, {0, 0}, {1, 2}}), HasSubstr("collinear"));
  EXPECT_THAT(failure(kCircle, {{0, 0}, {1, 0.333}, {2, 0.667}, {3, 1}, {4, 1.333}}),
              HasSubstr("collinear"));
  EXPECT_THAT(failure(kLine, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}), HasSubstr("all directions"));
  EXPECT_THAT(failure(kLine, {{0, 0}, {1, std::nan("")}}), HasSubstr("finite"));
  EXPECT_THAT(failure(kPoint, {{HUGE_VAL, 0}}), HasSubstr("finite"));
}

using Triple = std::array<double, 3>;

Triple read_triple(std::istream& stream) {
  Triple values{};
  for (double& value : values) stream >> value;
  return values;
}

// A pair is three-dimensional with one constant axis, which is dropped.
void expect_reference_fit(std::filesystem::path file) {
  SCOPED_TRACE(file.string());
  std::ifstream data(file);
  std::size_t count = 0;
  data >> count;
  std::vector<Triple> rows(count);
  Triple travel{};
  for (Triple& row : rows) {
    row = read_triple(data);
    for (int axis = 0; axis < 3; ++axis) travel[axis] += std::abs(row[axis] - rows[0][axis]);
  }
  const auto flat = std::ranges::min_element(travel) - travel.begin();
  const auto project = [&](const Triple& t) { return Vec2{t[(flat + 1) % 3], t[(flat + 2) % 3]}; };
  std::vector<Vec2> points(count);
  std::ranges::transform(rows, points.begin(), project);

  std::ifstream reference(file.replace_extension(".fit"));
  const Vec2 centre = project(read_triple(reference));
  const Vec2 direction = project(read_triple(reference));
  double diameter = 0;
  const bool is_circle = static_cast<bool>(reference >> diameter);
  const Fit fit = fit_shape(is_circle ? ShapeKind::kCircle : ShapeKind::kLine, points, direction);
  ASSERT_TRUE(fit.ok()) << fit.failure;
  EXPECT_NEAR(norm(fit.shape.centre - centre), 0, 1e-10);
  EXPECT_NEAR(2 * fit.shape.radius, diameter, 1e-10);
  EXPECT_NEAR(norm(fit.shape.direction - direction), 0, 1e-10);
}

using FitOutsideData = test::OutsideData;

TEST_F(FitOutsideData, MatchesTheNistReferencePairs) {
  int pairs = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(test::outside_data_dir() / "nist-fits")) {
    if (entry.path().extension() != ".ds") continue;
    expect_reference_fit(entry.path());
    ++pairs;
  }
  EXPECT_GE(pairs, 19);
}

}  // namespace
}  // namespace sigmaray
