#include "acquisition/files/image_file.h"
#include "core/files.h"
#include "tests/cli/disc_frames.h"

namespace sigmaray::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using Measure = DiscFrames;

TEST(MeasureDemo, FindsTheTruthOfAShiftedPart) {
  const TempDir dir;
  const auto truth =
      run_sigmaray({"simulate", "--shift", "41.3", "-27.6", "--out", dir / "a.png", "--json"})
          .lines()
          .at(0)["truth"];
  const Outcome outcome =
      run_sigmaray({"measure", source_dir() / "examples/demo/plan.toml", dir / "a.png", "--json"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const auto found = outcome.lines().at(0)["characteristics"];
  ASSERT_EQ(found.size(), truth.size());
  for (std::size_t i = 0; i < truth.size(); ++i) {
    // A quarter of a pixel, as noise alone gives a form value of about half that.
    const double limit = truth[i]["unit"] == "deg" ? 0.01 : 0.25 * 0.71715e-3;
    EXPECT_NEAR(found[i]["value"], truth[i]["value"], limit) << truth[i]["name"];
    EXPECT_GT(found[i]["U"], 0);
  }
}

TEST_F(Measure, KeepsOrderAndNumbersWhateverTheThreads) {
  const auto run = [&](const char* threads) {
    return run_sigmaray({"measure", plan_, frames_, "--noise-frames", frames_, "--threads", threads,
                         "--json"})
        .lines();
  };
  const auto one = run("1");
  const auto three = run("3");
  ASSERT_EQ(one.size(), 12);
  ASSERT_EQ(three.size(), 12);
  EXPECT_EQ(three[0]["image"], first_);
  EXPECT_EQ(three[0]["noise"]["source"], "noise-frames");
  for (std::size_t i = 0; i < one.size(); ++i) {
    EXPECT_EQ(one[i]["image"], three[i]["image"]);
    EXPECT_EQ(one[i]["characteristics"], three[i]["characteristics"]);
  }
}

TEST_F(Measure, GoesOnAfterUnreadableImages) {
  const std::string cut = dir_.write("cut.png", read_file(first_, 1 << 20).substr(0, 500));
  const Outcome outcome =
      run_sigmaray({"measure", plan_, cut, dir_ / "gone.png", first_, "--json"});
  EXPECT_EQ(outcome.status, 1);
  const auto lines = outcome.lines();
  ASSERT_EQ(lines.size(), 3);
  EXPECT_EQ(lines[0]["image"], cut);
  EXPECT_TRUE(lines[0].contains("error"));
  EXPECT_TRUE(lines[1].contains("error"));
  EXPECT_EQ(lines[2]["characteristics"][0]["status"], "ok");
}

TEST_F(Measure, PrintsATableAndNoProgressIntoFiles) {
  const Outcome outcome = run_sigmaray({"measure", plan_, frames_});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("±"));
  EXPECT_EQ(outcome.err, "");
}

TEST_F(Measure, DrawsAnOverlayForEachImageAndSparesInputs) {
  EXPECT_EQ(run_sigmaray({"measure", plan_, first_, "--overlay", dir_ / "o.png"}).status, 0);
  EXPECT_GE(load_frame({dir_ / "o.png"}).image.width, 160);
  EXPECT_EQ(run_sigmaray({"measure", plan_, first_, first_, "--overlay", dir_ / "o.png"}).status,
            0);
  EXPECT_TRUE(fs::exists(dir_ / "o-frame-00001.png"));
  EXPECT_TRUE(fs::exists(dir_ / "o-frame-00001-2.png"));

  const std::string before = read_file(first_, 1 << 20);
  fs::create_symlink(first_, dir_ / "link.png");
  EXPECT_EQ(run_sigmaray({"measure", plan_, first_, "--overlay", dir_ / "link.png"}).status, 2);
  EXPECT_EQ(run_sigmaray(
                {"measure", plan_, dir_ / "o.png", "--noise-frames", frames_, "--overlay", first_})
                .status,
            2);
  EXPECT_EQ(read_file(first_, 1 << 20), before);
}

TEST_F(Measure, RefusesWrongSettingsBeforeMeasuring) {
  const std::vector<std::vector<std::string>> calls{
      {"measure", plan_},
      {"measure", dir_ / "gone.toml", first_},
      {"measure", plan_, first_, "--kb", kb_},
      {"measure", plan_, first_, "--threads", "-1"},
      {"measure", plan_, first_, "--noise-frames", first_},
      {"measure", plan_, first_, "--overlay", dir_ / "gone/o.png"}};
  for (const auto& call : calls) {
    const Outcome outcome = run_sigmaray(call);
    EXPECT_EQ(outcome.status, 2) << call.back();
    EXPECT_EQ(outcome.out, "");
  }
  EXPECT_FALSE(fs::exists(kb_));
}

}  // namespace
}  // namespace sigmaray::test
