#include <gmock/gmock.h>

#include <csignal>
#include <thread>

#include "core/files.h"
#include "tests/cli/run.h"
#include "tests/support/http_client.h"

namespace sigmaray::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

template <typename Condition>
bool eventually(Condition holds) {
  for (int tries = 0; tries < 6000 && !holds(); ++tries)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  return holds();
}

TEST(ServeCommand, PostedAndWatchedImagesGiveWhatMeasureGivesAndReplayAfterSigterm) {
  const TempDir dir;
  const std::string plan = dir / "plan.toml";
  const std::string image = dir / "part.png";
  std::filesystem::create_directory(dir / "in");
  ASSERT_EQ(run_sigmaray({"simulate", "hole", "--out", image, "--plan", plan}).status, 0);
  const json expected = run_sigmaray({"measure", plan, image, "--json"}).lines().at(0);

  Running service({"serve", "--plan", plan, "--port", "0", "--json", "--watch", dir / "in", "--log",
                   dir / "log", "--log-images", "--kb", dir / "mistyped.db"});
  ASSERT_TRUE(eventually([&] { return service.output_so_far().ends_with('\n'); }));
  const int port = json::parse(service.output_so_far())["port"];
  const json posted =
      json::parse(http(port, "POST", "/v1/measure", read_file(image, 1 << 24)).body);
  EXPECT_EQ(posted["characteristics"], expected["characteristics"]);
  EXPECT_EQ(posted["elements"], expected["elements"]);

  std::filesystem::copy(image, dir / "in");
  const std::filesystem::path result = dir / "in" / "part.png.json";
  ASSERT_TRUE(eventually([&] { return exists(result); }));
  EXPECT_EQ(json::parse(read_file(result, 1 << 24))["characteristics"],
            expected["characteristics"]);

  const WebSocketClient idle(port);
  const Outcome stopped = service.finish(SIGTERM);
  EXPECT_EQ(stopped.status, 0);
  EXPECT_THAT(stopped.err, HasSubstr("mistyped.db has no model"));
  const Outcome replayed = run_sigmaray({"replay", dir / "log", "--json"});
  EXPECT_EQ(replayed.status, 0) << replayed.err;
  ASSERT_EQ(replayed.lines().size(), 2);
  EXPECT_EQ(replayed.lines()[1]["characteristics"], expected["characteristics"]);
}

TEST(ServeCommand, RefusesAWrongCall) {
  const Outcome both = run_sigmaray({"serve", "--camera", "sim", "--watch", "."});
  EXPECT_EQ(both.status, 2);
  EXPECT_THAT(both.err, HasSubstr("not both"));
}

}  // namespace
}  // namespace sigmaray::test
