#include "cli/framework/command.h"

#include <gmock/gmock.h>

#include "core/error.h"
#include "core/version.h"
#include "tests/cli/run.h"

namespace sigmaray {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class NestedCommand : public testing::Test {
 protected:
  int run(std::vector<const char*> arguments) {
    Command inner("inner", "");
    inner.positional("FILE", files_, "").required();
    inner.option("--count", "N", count_, "");
    inner.option("--at", "X Y", points_, "");
    inner.flag("--fail", fail_, "");
    inner.action = [this] { return fail_ ? throw DataError("failed") : kExitDone; };
    Command program("program", "");
    program.subcommands.emplace_back("outer", "").subcommands.push_back(inner);
    arguments.insert(arguments.begin(), {"program", "outer", "inner"});
    return run_command_line(program, static_cast<int>(arguments.size()), arguments.data());
  }

  std::vector<std::string> files_;
  std::optional<int> count_;
  std::vector<Vec2> points_;
  bool fail_ = false;
};

TEST_F(NestedCommand, TakesOptionsBetweenPositionals) {
  EXPECT_EQ(run({"a", "--at", "-1.5", "2", "outer", "--count=010", "--at", "3", "+4", "c"}), 0);
  EXPECT_THAT(files_, ElementsAre("a", "outer", "c"));
  EXPECT_THAT(points_, ElementsAre(Vec2{-1.5, 2}, Vec2{3, 4}));
  EXPECT_EQ(count_, 10);
}

TEST_F(NestedCommand, TellsWrongCallsFromFailures) {
  EXPECT_EQ(run({}), 2);
  EXPECT_EQ(run({"a", "--count", "1.5"}), 2);
  EXPECT_EQ(run({"a", "--count", "99999999999"}), 2);
  EXPECT_EQ(run({"a", "--count", "1", "--count", "2"}), 2);
  EXPECT_EQ(run({"a", "--at", "1"}), 2);
  EXPECT_EQ(run({"a", "--at", "1", "nan"}), 2);
  EXPECT_EQ(run({"a", "--fail"}), 1);
}

TEST(Program, PrintsHelpAndVersion) {
  const test::Outcome bare = test::run_sigmaray({});
  EXPECT_EQ(bare.status, 0);
  EXPECT_THAT(bare.out, HasSubstr("Usage: sigmaray"));
  EXPECT_THAT(test::run_sigmaray({"--version"}).out, HasSubstr(software_version()));
}

TEST(Program, NamesAnUnknownCommand) {
  const test::Outcome outcome = test::run_sigmaray({"mesure"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, HasSubstr("mesure"));
}

}  // namespace
}  // namespace sigmaray
