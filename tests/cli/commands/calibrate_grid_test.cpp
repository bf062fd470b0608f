#include <gmock/gmock.h>

#include "acquisition/files/image_file.h"
#include "core/files.h"
#include "tests/cli/run.h"
#include "tests/support/figure.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

using testing::HasSubstr;

class CalibrateGrid : public testing::Test {
 protected:
  std::string path(std::string_view name) const { return (dir_ / name).string(); }

  Outcome calibrate(std::vector<std::string> more) const {
    more.insert(more.begin(),
                {"calibrate", "grid", path("grid.png"), "--out", path("camera.toml")});
    return run_sigmaray(more);
  }

  TempDir dir_;
};

TEST_F(CalibrateGrid, AHoleNearTheCornerIsRightAndInsideItsU) {
  run_sigmaray({"simulate", "grid", "--size", "800", "600", "--pitch", "40", "--angle", "3",
                "--distortion", "-0.01", "--out", path("grid.png")});
  run_sigmaray({"simulate", "hole", "--size", "800", "600", "--center", "110", "110", "--radius",
                "80", "--distortion", "-0.01", "--out", path("hole.png"), "--plan",
                path("px.toml")});
  const Outcome fitted = calibrate({"--pitch-um", "40", "--plot", path("plot.png")});
  ASSERT_EQ(fitted.status, 0) << fitted.err;
  EXPECT_THAT(fitted.out, HasSubstr("% barrel"));
  EXPECT_THAT(fitted.out, HasSubstr("pitch is left out of U"));
  EXPECT_GT(load_frame({path("plot.png")}).image.width, 1000);

  const auto diameter = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {path("hole.png"), "--json"});
    return run_sigmaray(arguments).lines().at(0).at("characteristics").at(0);
  };
  const double plain = diameter({"measure", path("px.toml")}).at("value");
  EXPECT_GT(figure("error without", std::abs(plain - 160)), 1);
  dir_.write("um.toml", "unit = \"um\"\n" + read_file(path("px.toml"), 1 << 20));
  const auto result = diameter({"measure", "--calibration", path("camera.toml"), path("um.toml")});
  const double error = figure("error", std::abs(result.at("value").get<double>() - 160));
  EXPECT_LT(error, 0.12);
  EXPECT_LT(error, figure("U", result.at("U")));
}

TEST_F(CalibrateGrid, PrintsJsonAndKeepsTheFileWhenItRefuses) {
  run_sigmaray({"simulate", "grid", "--out", path("grid.png")});
  const auto line = calibrate({"--pitch-um", "80", "--u-pitch-um", "0.08", "--json"}).lines().at(0);
  EXPECT_NEAR(line.at("pixel_size_um"), 5, 0.001);
  EXPECT_NEAR(line.at("u_pixel_size_um"), 0.005, 0.0001);
  const std::string before = read_file(path("camera.toml"), 1 << 20);
  EXPECT_THAT(before, HasSubstr("grid.png"));

  EXPECT_EQ(calibrate({"--pitch-um", "0"}).status, 2);
  EXPECT_EQ(calibrate({"--pitch-um", "80", "--u-pitch-um", "-1"}).status, 2);
  EXPECT_EQ(calibrate({"--pitch-um", "80", "--plot", path("grid.png")}).status, 2);
  run_sigmaray({"simulate", "disc", "--out", path("grid.png")});
  const Outcome refused = calibrate({"--pitch-um", "80"});
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.err, HasSubstr("grid.png: no grid of dots"));
  EXPECT_EQ(read_file(path("camera.toml"), 1 << 20), before);
}

}  // namespace
}  // namespace sigmaray::test
