#include <gtest/gtest.h>

#include <algorithm>

#include "knowledgebase/storage/store.h"
#include "tests/cli/run.h"
#include "tests/knowledgebase/sessions.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

class TrainCommand : public testing::Test {
 protected:
  void record(int frames) const {
    Store store(kb, Store::Access::kCreate);
    for (const unsigned seed : {1, 2}) store.add_session(make_session(60, frames, seed));
  }

  const TempDir dir;
  const std::string kb = dir / "shop.db";
};

TEST_F(TrainCommand, PrintsTheModelThatItActivates) {
  record(50);
  const Outcome table = run_sigmaray({"train", "--kb", kb, "--type", "lens"});
  ASSERT_EQ(table.status, 0) << table.err;
  EXPECT_NE(table.out.find("version 1"), std::string::npos) << table.out;
  EXPECT_TRUE(table.out.starts_with("on held-out sessions")) << table.out;
  EXPECT_LT(std::ranges::count(table.out, '\n'), kFeatureCount) << table.out;
  for (const std::string_view name : kFeatureNames)
    EXPECT_NE(table.out.find(name), std::string::npos) << name;

  const Outcome printed = run_sigmaray({"train", "--kb", kb, "--type", "lens", "--json"});
  const nlohmann::json result = printed.lines().at(0);
  const Model model = Store(kb, Store::Access::kRead).active_model("lens").value_or(Model{});
  EXPECT_EQ(model.version, 2);
  EXPECT_EQ(result["version"], 2);
  EXPECT_EQ(result["rays"], 120);
  EXPECT_EQ(result["candidates"].size(), 3U);
  EXPECT_EQ(result["parameters"]["error"], model.error);
}

TEST_F(TrainCommand, TellsAWrongCallFromTooLittleData) {
  EXPECT_EQ(run_sigmaray({"train", "--kb", kb, "--type", "lens"}).status, 2);
  EXPECT_FALSE(std::filesystem::exists(kb));
  record(5);
  EXPECT_EQ(run_sigmaray({"train", "--kb", kb, "--type", "other"}).status, 2);
  EXPECT_EQ(run_sigmaray({"train", "--kb", kb, "--type", "lens"}).status, 1);
}

}  // namespace
}  // namespace sigmaray::test
