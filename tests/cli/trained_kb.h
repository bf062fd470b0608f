// A knowledge base with two sessions of the type "simulated" and one model trained on them.
#pragma once

#include "core/files.h"
#include "tests/cli/disc_frames.h"

namespace sigmaray::test {

class TrainedKb : public DiscFrames {
 protected:
  using Arguments = std::vector<std::string>;

  void SetUp() override {
    DiscFrames::SetUp();
    succeed({"simulate", "disc", "--size", "160", "160", "--radius", "40.25", "--frames", "12",
             "--seed", "7", "--out", dir_ / "other"});
    succeed(record(kb_));
    succeed({"record", plan_, dir_ / "other", "--kb", kb_});
    succeed(train(kb_));
  }

  static Outcome succeed(const Arguments& arguments) {
    Outcome outcome = run_sigmaray(arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome;
  }

  static nlohmann::json kb(const std::string& file, Arguments arguments) {
    arguments.insert(arguments.begin(), "kb");
    arguments.insert(arguments.end(), {"--kb", file, "--json"});
    return succeed(arguments).lines().at(0);
  }

  static nlohmann::json listed(const std::string& file) {
    return kb(file, {"list"})["types"].at(0);
  }
  static std::string bytes_of(const std::string& file) { return read_file(file, 1 << 28); }

  Arguments record(const std::string& file) const {
    return {"record", plan_, frames_, "--kb", file};
  }
  static Arguments train(const std::string& file) {
    return {"train", "--kb", file, "--type", "simulated"};
  }
  Arguments measure(const std::string& file) const {
    return {"measure", plan_, first_, "--kb", file, "--json"};
  }

  std::string export_ = dir_ / "export.kb";
  std::string new_ = dir_ / "new.kb";
};

}  // namespace sigmaray::test
