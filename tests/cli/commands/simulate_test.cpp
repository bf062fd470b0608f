#include <gmock/gmock.h>

#include "acquisition/files/image_file.h"
#include "core/files.h"
#include "core/vec2.h"
#include "tests/cli/run.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

using testing::HasSubstr;

TEST(Simulate, WritesTheHoleItDescribesAtEveryDepth) {
  const TempDir dir;
  for (const int bits : {8, 12, 16}) {
    const Outcome outcome =
        run_sigmaray({"simulate", "hole", "--radius", "40.25", "--dark", "0", "--light", "255",
                      "--read-noise", "0", "--shot-noise", "0", "--bits", std::to_string(bits),
                      "--out", dir / "a.png", "--json"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(outcome.lines().at(0)["truth"][0]["value"], 80.5);
    const Image image = load_frame({dir / "a.png"}).image;
    EXPECT_EQ(image.levels.bits(), bits);
    double area = 0;
    for (const int pixel : image.pixels) area += 1.0 * pixel / image.levels.white;
    EXPECT_NEAR(std::sqrt(area / std::numbers::pi), 40.25, 0.002);
  }
}

TEST(Simulate, FillsAFolderButNeverMixesRuns) {
  const TempDir dir;
  const auto run = [&](const char* frames) {
    return run_sigmaray({"simulate", "bar", "--frames", frames, "--out", dir / "new/frames"});
  };
  EXPECT_THAT(run("3").out, HasSubstr("64.0000"));
  EXPECT_EQ(list_images({dir / "new/frames"}).images.size(), 3);
  EXPECT_EQ(run("3").status, 0);
  EXPECT_THAT(run("2").err, HasSubstr("frame-00003.png"));
}

TEST(Simulate, ExamplePlanIsTheDemoParts) {
  const TempDir dir;
  ASSERT_EQ(run_sigmaray({"simulate", "--out", dir / "a.png", "--plan", dir / "a.toml"}).status, 0);
  EXPECT_EQ(read_file(dir / "a.toml", 1 << 20),
            read_file(source_dir() / "examples/demo/plan.toml", 1 << 20));
}

TEST(Simulate, OptionsChangeABenchWhereverTheyStand) {
  const TempDir dir;
  const auto image = [&](std::vector<std::string> call) {
    call.insert(call.begin(), {"simulate", "hole", "--size", "64", "64", "--out", dir / "a.png"});
    EXPECT_EQ(run_sigmaray(call).status, 0);
    return read_file(dir / "a.png", 1 << 20);
  };
  EXPECT_EQ(image({"--bench", "collimated"}), image({"--source", "0.5"}));
  EXPECT_EQ(image({"--wall", "1", "--bench", "thick"}), image({"--wall", "1", "--blur", "0"}));
  EXPECT_NE(image({"--bench", "thick"}), image({"--wall", "1"}));
  EXPECT_EQ(image({"--gamma", "2"}), image({"--gamma", "2", "--blur", "1.2"}));
}

TEST(Simulate, PlanDeclaresTheOptics) {
  const TempDir dir;
  const auto plan = [&](std::vector<std::string> call) {
    call.insert(call.begin(), {"simulate", "--out", dir / "a.png", "--plan", dir / "a.toml"});
    EXPECT_EQ(run_sigmaray(call).status, 0);
    EXPECT_EQ(run_sigmaray({"measure", dir / "a.toml", dir / "a.png"}).status, 0);
    return read_file(dir / "a.toml", 1 << 20);
  };
  EXPECT_THAT(plan({"bar"}), HasSubstr("light = \"diffuse\"\ngamma = 1\nthickness = 0\n"));
  EXPECT_THAT(
      plan({"disc", "--bench", "condenser", "--gamma", "srgb", "--distortion", "-0.01"}),
      HasSubstr("light = \"collimated\"\ngamma = \"srgb\"\nthickness = 0\ndistortion = 0.01\n"));
  EXPECT_THAT(plan({"demo", "--bench", "thick", "--gamma", "1.8"}),
              HasSubstr("gamma = 1.8\nthickness = 0.0215145\naperture = 0.1\n"));
}

TEST(Simulate, RefusesWrongCallsAndWritesNothing) {
  const TempDir dir;
  const std::vector<std::vector<std::string>> calls{
      {"ring"},
      {"disc", "--radius", "-1"},
      {"bar", "--radius", "5"},
      {"--bits", "7"},
      {"--blur", "-0.5"},
      {"--frames", "0"},
      {"--frames", "2"},
      {"--seed", "-1"},
      {"--bench", "ring"},
      {"--gamma", "rec709"},
      {"--gamma", "0"},
      {"--tilt", "0.1", "0"},
      {"--cutoff", "0"},
      {"--clip", "300"},
      {"disc", "--size", "8000", "8000", "--bench", "condenser"},
      {"disc", "--size", "16000", "16000"},
      {"disc", "--lobing", "3", "70", "0"}};
  for (std::vector<std::string> call : calls) {
    call.insert(call.begin(), {"simulate", "--out", dir / "a.png"});
    const Outcome outcome = run_sigmaray(call);
    EXPECT_EQ(outcome.status, 2) << call.back();
    EXPECT_NE(outcome.err, "");
  }
  EXPECT_TRUE(std::filesystem::is_empty(dir.path()));
}

}  // namespace
}  // namespace sigmaray::test
