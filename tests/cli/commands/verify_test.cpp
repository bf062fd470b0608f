#include <fstream>
#include <iostream>

#include "tests/cli/disc_frames.h"

namespace sigmaray::test {
namespace {

using testing::HasSubstr;
using Verify = DiscFrames;
using VerifyOutsideData = OutsideData;

TEST_F(Verify, FewFramesAreInconclusiveAndBothPicturesAreDrawn) {
  const Outcome outcome = run_sigmaray(
      {"verify", plan_, frames_, "--plot", dir_ / "plot.png", "--overlay", dir_ / "first.png"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("inconclusive: "));
  EXPECT_THAT(outcome.out, HasSubstr("series'"));
  EXPECT_GT(std::filesystem::file_size(dir_ / "plot.png"), 10000);
  EXPECT_GT(std::filesystem::file_size(dir_ / "first.png"), 10000);
}

TEST_F(Verify, CopiesAndUnreadableFramesChangeNoFigure) {
  const auto clean = run_sigmaray({"verify", plan_, frames_, "--json"}).lines().at(0);
  const Outcome outcome = run_sigmaray({"verify", plan_, dir_.write("bad.png", "no image"), first_,
                                        frames_, "--json", "--threads", "1"});
  EXPECT_EQ(outcome.status, 1);
  const auto mixed = outcome.lines().at(0);
  EXPECT_EQ(mixed["frames"], 12);
  EXPECT_EQ(mixed["duplicate_frames"], 1);
  EXPECT_THAT(mixed["warnings"].dump(), HasSubstr("bad.png"));
  EXPECT_EQ(mixed["characteristics"], clean["characteristics"]);
  EXPECT_EQ(mixed["elements"], clean["elements"]);
  EXPECT_NEAR(clean["points"]["median_ratio"].get<double>(), 1, 0.2);
}

TEST_F(Verify, FindsThatACalibrationsNoiseIsOutOfDate) {
  const std::string calibration = dir_ / "camera.toml";
  const std::string noisier = dir_ / "noisier";
  ASSERT_EQ(run_sigmaray({"calibrate", "noise", frames_, "--out", calibration}).status, 0);
  run_sigmaray({"simulate", "disc", "--size", "160", "160", "--radius", "40.25", "--frames", "20",
                "--read-noise", "4", "--out", noisier});
  const auto result =
      run_sigmaray({"verify", plan_, noisier, "--calibration", calibration, "--json"})
          .lines()
          .at(0);
  EXPECT_EQ(result["noise"]["source"], "single-image");
  EXPECT_THAT(result["warnings"].dump(), HasSubstr("as noisy as the calibration's frames"));
  EXPECT_NEAR(result["points"]["median_ratio"].get<double>(), 1, 0.2);
}

TEST_F(Verify, RefusesTooFewFramesAndWrongOutputs) {
  for (const std::size_t copies : {1, 6}) {
    std::vector<std::string> call{"verify", plan_};
    call.insert(call.end(), copies, first_);
    const Outcome outcome = run_sigmaray(call);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("too few"));
  }
  EXPECT_EQ(run_sigmaray({"verify", plan_, frames_, "--plot", first_}).status, 2);
  EXPECT_EQ(run_sigmaray({"verify", plan_, frames_, "--plot", dir_ / "plot.svg"}).status, 2);
}

TEST_F(Verify, ACalibratedPartGivesUByIso15530) {
  const std::string plan = dir_.write("one.toml", R"(
    element = [{name = "c", kind = "circle", center = [79.5, 79.5], radius = 40}]
    characteristic = [{name = "d", kind = "diameter", of = "c"}])");
  const auto call = [&](std::vector<std::string> options) {
    options.insert(options.begin(), {"verify", plan, frames_});
    return run_sigmaray(options);
  };
  const Outcome outcome = call({"--reference", "80.5", "--U-reference", "0.03", "--k-reference",
                                "3", "--u-workpiece", "d=0.02", "--json"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const auto item = outcome.lines().at(0)["characteristics"][0];
  const double bias = item["mean"].get<double>() - 80.5;
  EXPECT_NEAR(item["reference"]["U_iso_15530_3"].get<double>(),
              2 * std::hypot(0.01, item["observed"].get<double>(), 0.02) + std::abs(bias), 1e-12);
  EXPECT_EQ(item["reference"]["frames_held"], 12);
  EXPECT_THAT(outcome.out, HasSubstr("asks for 20"));

  const std::string missed = call({"--reference", "d=82", "--u-reference", "0"}).out;
  EXPECT_THAT(missed, HasSubstr("NO: in 0 of 12"));
  EXPECT_THAT(missed, HasSubstr("missed the reference"));
  for (const std::vector<std::string>& wrong : std::vector<std::vector<std::string>>{
           {"--reference", "80.5"},
           {"--u-reference", "0.1"},
           {"--reference", "e=80.5", "--u-reference", "0.1"},
           {"--reference", "80.5", "--u-reference", "-0.1"},
           {"--reference", "80.5", "--u-reference", "0.1", "--U-reference", "0.2"}}) {
    EXPECT_EQ(call(wrong).status, 2) << wrong.back();
  }
}

TEST_F(VerifyOutsideData, PointsScatterAsTheManualStates) {
  const std::map<std::string, std::pair<double, double>> stated{
      {"screws", {1.00, 0.96}}, {"stripes", {0.83, 0.69}}, {"plate", {1.00, 0.95}}};
  const TempDir dir;
  for (const std::string series : {"screws", "stripes", "plate"}) {
    for (const std::string criterion : {"dynamic-threshold", "profile-fit"}) {
      std::ifstream example(source_dir() / "examples/repeats" / (series + ".toml"));
      const std::string text(std::istreambuf_iterator<char>(example), {});
      const Outcome outcome = run_sigmaray(
          {"verify", dir.write("plan.toml", text + "[edge]\ncriterion = '" + criterion + "'\n"),
           outside_data_dir() / "repeats" / series, "--json"});
      ASSERT_EQ(outcome.lines().size(), 1) << outcome.err;
      const double ratio = outcome.lines()[0]["points"].at("median_ratio");
      std::cout << "figure: " << series << ", " << criterion << ": median point ratio " << ratio
                << '\n';
      const auto [by_threshold, by_fit] = stated.at(series);
      EXPECT_NEAR(ratio, criterion == "profile-fit" ? by_fit : by_threshold, 0.02) << series;
    }
  }
}

}  // namespace
}  // namespace sigmaray::test
