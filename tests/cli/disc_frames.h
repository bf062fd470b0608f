// Twelve simulated frames of a disc 80.5 px across, and a plan that measures it.
#pragma once

#include <gmock/gmock.h>

#include "tests/cli/run.h"
#include "tests/support/files.h"

namespace sigmaray::test {

class DiscFrames : public testing::Test {
 protected:
  void SetUp() override {
    const Outcome outcome =
        run_sigmaray({"simulate", "disc", "--size", "160", "160", "--radius", "40.25", "--frames",
                      "12", "--out", frames_, "--plan", plan_});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
  }

  TempDir dir_;
  std::string plan_ = dir_ / "plan.toml";
  std::string frames_ = dir_ / "frames";
  std::string first_ = dir_ / "frames/frame-00001.png";
  std::string kb_ = dir_ / "machine.kb";
};

}  // namespace sigmaray::test
