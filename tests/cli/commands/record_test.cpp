#include "knowledgebase/storage/store.h"
#include "tests/cli/disc_frames.h"

namespace sigmaray::test {
namespace {

using testing::HasSubstr;

class Record : public DiscFrames {
 protected:
  void expect_refusal(std::vector<std::string> images, const std::string& cause) {
    images.insert(images.begin(), {"record", plan_, "--kb", kb_});
    const Outcome outcome = run_sigmaray(images);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_FALSE(std::filesystem::exists(kb_));
  }
};

TEST_F(Record, StoresEveryFrameAndNamesTheNextStep) {
  const Outcome outcome = run_sigmaray({"record", plan_, frames_, "--kb", kb_});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("--type simulated"));
  const Session session = Store(kb_, Store::Access::kRead).load_session(1);
  ASSERT_EQ(session.frames.size(), 12);
  EXPECT_EQ(session.frames[0].name, first_);
  EXPECT_EQ(session.rays.size(), 40);
  EXPECT_EQ(
      run_sigmaray({"record", plan_, frames_, "--kb", kb_, "--json"}).lines().at(0)["session"], 2);
}

TEST_F(Record, MeasuringWarnsUntilAModelIsTrained) {
  ASSERT_EQ(run_sigmaray({"record", plan_, frames_, "--kb", kb_}).status, 0);
  const Outcome outcome = run_sigmaray({"measure", plan_, first_, "--kb", kb_, "--json"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.lines().at(0)["warnings"].dump(), HasSubstr("no model"));
}

TEST_F(Record, StoresNothingFromADoubtfulSeries) {
  expect_refusal({frames_, dir_.write("bad.png", "no image"), "--noise-frames", frames_},
                 "bad.png");
  expect_refusal({first_}, "two or more");
  expect_refusal({first_, first_, "--noise-frames", frames_}, "a duplicate");
  ASSERT_EQ(
      run_sigmaray({"simulate", "disc", "--dark", "200", "--frames", "3", "--out", dir_ / "blank"})
          .status,
      0);
  expect_refusal({dir_ / "blank"}, "0 of 3 frames");
  expect_refusal({frames_, dir_ / "blank"}, "256 x 256");
}

TEST_F(Record, LeavesAForeignFileAlone) {
  const std::string notes = dir_.write("notes.txt", "not a knowledge base");
  EXPECT_EQ(run_sigmaray({"record", plan_, frames_, "--kb", notes}).status, 2);
  EXPECT_EQ(std::filesystem::file_size(notes), 20);
}

}  // namespace
}  // namespace sigmaray::test
