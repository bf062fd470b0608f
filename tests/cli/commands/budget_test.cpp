#include <gtest/gtest.h>

#include "tests/cli/run.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

TEST(BudgetCommand, PrintsJsonOrATableAndDrawsTheChart) {
  const TempDir folder;
  const std::string file = source_dir() / "examples/budgets/caliper.toml";
  const nlohmann::json result = run_sigmaray({"budget", file, "--json"}).lines().at(0);
  EXPECT_EQ(result["gum"]["text"], "(0.000 ± 0.021) mm");
  EXPECT_NEAR(result["monte_carlo"]["k"].get<double>(), 1.73, 0.01);
  EXPECT_EQ(result["budget"][0]["name"], "mechanics");

  const Outcome table = run_sigmaray({"budget", file, "--chart", folder / "pareto.png"});
  EXPECT_EQ(table.status, 0);
  EXPECT_NE(table.out.find("93.7 %  ████████████"), std::string::npos) << table.out;
  EXPECT_GT(std::filesystem::file_size(folder / "pareto.png"), 1000U);
  EXPECT_EQ(run_sigmaray({"budget", folder.write("wrong.toml", "model = 'a'")}).status, 2);
}

TEST(BudgetCommand, OpensFormat1) {
  const std::string file = source_dir() / "tests/budget/fixtures/budget-format-1.toml";
  const nlohmann::json gum = run_sigmaray({"budget", file, "--json"}).lines().at(0)["gum"];
  EXPECT_NEAR(gum["k"].get<double>(), 4.61, 0.01);
}

TEST(BudgetCommand, RefusesTooManyStepsTimesTrials) {
  std::string model = "a";
  for (int i = 0; i < 100; ++i) model += " + sin(a + " + std::to_string(i) + ")";
  const TempDir folder;
  const Outcome run = run_sigmaray(
      {"budget", folder.write("b.toml", "trials = 100000000\nmodel = '" + model +
                                            "'\ninput = [{name = 'a', value = 1, u = 1}]")});
  EXPECT_EQ(run.status, 2);
  EXPECT_NE(run.err.find("`trials` may be at most"), std::string::npos) << run.err;
}

}  // namespace
}  // namespace sigmaray::test
