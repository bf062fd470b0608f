#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "acquisition/simulator/simulator.h"
#include "core/error.h"
#include "core/files.h"
#include "inspection/noise/noise_gatherer.h"
#include "report/measurement/result_json.h"
#include "service/log/log_format.h"
#include "service/log/replay.h"
#include "service/log/result_log.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

namespace fs = std::filesystem;

using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::string_view kWatchedPlan = R"(unit = "mm"
trials = 400
scale = {pixel_size_um = 10, u_pixel_size_um = 0.001}
thermal = {alpha_per_k = 24e-6, alpha_limit_per_k = 2e-6, temperature_c = 20, temperature_limit_k = 1}
element = [{name = "disc", kind = "circle", center = [32, 32], radius = 18, search = 10, rays = 12}]
characteristic = [{name = "diameter", kind = "diameter", of = ["disc"]}]
)";

class Log : public testing::Test {
 protected:
  Log() {
    // They shake, so that a replay needs what they showed.
    const Simulator shaking(camera_.scene(), {.bits = 12, .shake_px = 0.1, .breathing = 0.003});
    NoiseGatherer gatherer;
    for (int i = 10; i < 20; ++i) gatherer.add(InputImage::owning({"", shaking.frame(i)}));
    const CameraNoise noise = gatherer.noise();
    const Model model{.setup = {.type = "default", .bits = 12},
                      .version = 3,
                      .kind = std::string(kAnchoredModel),
                      .date = "2026-01-02T03:04:05Z",
                      .intercept = 0.1,
                      .floor_px = 1.0 / 300};
    const Calibration calibration{"camera.toml", 64, 64};
    inspector_ = std::make_shared<const Inspector>(
        parse_plan(kWatchedPlan, "plan"), MeasurementContext{noise, model, calibration}, pool_);
  }

  void add(ResultLog& log, int index, bool wait = true) {
    InputImage input = InputImage::owning({fmt::format("../part \"{}\"\n", index),
                                           camera_.frame(index),
                                           {{"lossy-compression", "about the file"}}});
    input.stage = {0.1, 1.0 / 3};
    input.temperature_c = 23.7;
    input.trials = 200;
    input.camera.emplace()["gain"] = "2";
    if (index == 1) input.tags.pixel_shape = PixelShape{1.02, 10};
    const Result result = inspector_->measure({&input, 1});
    log.add(inspector_, {input}, to_json(result).set("number", index).dump(), wait);
  }

  ReplaySummary replay(const fs::path& log) {
    replayed_.clear();
    return replay_log(log, pool_, [&](const Replayed& each) { replayed_.push_back(each); });
  }

  std::ptrdiff_t files_in(const char* subfolder) const {
    return std::distance(fs::directory_iterator(folder_ / subfolder), {});
  }

  TempDir dir_;
  fs::path folder_ = dir_ / "log";
  fs::path entries_ = folder_ / "log.jsonl";
  ThreadPool pool_;
  Simulator camera_{{.width = 64, .height = 64, .discs = {{{32, 32}, 18, -170}}}, {.bits = 12}};
  std::shared_ptr<const Inspector> inspector_;
  std::vector<Replayed> replayed_;
};

TEST_F(Log, ReplaysToTheSameNumbersAndStoresRepeatsOnce) {
  {
    ResultLog log({folder_, true}, {});
    for (const int index : {0, 1, 0}) add(log, index, false);
  }
  ASSERT_EQ(replay(folder_).same, 3);
  const Result& result = replayed_[1].result;
  EXPECT_TRUE(result.complete());
  EXPECT_EQ(result.model.version, 3);
  EXPECT_EQ(result.trials, 200);
  EXPECT_THAT(result.diagnostics.warnings(), testing::Contains("about the file"));
  EXPECT_EQ(files_in("setups"), 1);
  EXPECT_EQ(files_in("images"), 2);
}

TEST_F(Log, ATornEntryLosesNothingBeforeIt) {
  std::optional<ResultLog> log(std::in_place, LogOptions{folder_, true}, nullptr);
  add(*log, 0);
  EXPECT_THROW(ResultLog({folder_}, {}), SettingsError);
  log.reset();
  append(entries_, text_of(entries_).substr(0, 500));
  EXPECT_TRUE(replay(folder_).torn);
  EXPECT_EQ(replayed_.size(), 1);
  add(log.emplace(LogOptions{folder_, true}, nullptr), 1);
  add(log.emplace(LogOptions{folder_, false}, nullptr), 2);
  const auto [same, different, failed, without_images, torn] = replay(entries_);
  EXPECT_THAT((std::array{same, different, failed, without_images}), ElementsAre(2, 0, 0, 1));
  EXPECT_FALSE(torn);
}

TEST_F(Log, ReplayFindsChangesAndDamage) {
  ResultLog log({folder_, true}, {});
  add(log, 0);
  const std::string good = text_of(entries_);
  std::string changed = good;
  changed.replace(changed.find(R"("value":0.)"), 10, R"("value":1.)");
  dir_.write("log/log.jsonl", changed + good.substr(0, 300) + "\n" + good);
  EXPECT_EQ(replay(folder_).same, 1);
  ASSERT_EQ(replayed_.size(), 3);
  EXPECT_THAT(replayed_[0].difference, HasSubstr("characteristics.0.value was 1."));
  EXPECT_EQ(replayed_[1].result.error, "entry 2 is damaged");
  append(fs::directory_iterator(folder_ / "images")->path(), "x");
  EXPECT_EQ(replay(folder_).failed, 3);
  EXPECT_THAT(replayed_[0].result.error, HasSubstr("has changed"));
}

TEST_F(Log, CountsLossesAndRecovers) {
  std::vector<std::string> warnings;
  ResultLog log({folder_, true}, [&](const std::string& text) { warnings.push_back(text); });
  dir_.write("log/images", "in the way");
  add(log, 0);
  fs::remove_all(folder_);
  dir_.write("log", "in the way");
  add(log, 1);
  add(log, 2);
  fs::remove(folder_);
  add(log, 3);
  const auto [written, without_images, lost] = log.counters();
  EXPECT_THAT((std::array{written, without_images, lost}), ElementsAre(2, 1, 2));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("losing images"), HasSubstr("losing results")));
  EXPECT_EQ(replay(folder_).same, 1);
}

TEST_F(Log, LeavesOtherFilesAlone) {
  for (const char* text : {R"({"sigmaray_log":2,"time":"")", "someone's notes"}) {
    const fs::path file = dir_.write("log.jsonl", text);
    EXPECT_THROW(ResultLog({dir_.path()}, {}), SettingsError);
    EXPECT_EQ(text_of(file), text);
    EXPECT_THROW(replay(dir_.write("other.jsonl", text)), SettingsError);
  }
  EXPECT_THROW(replay(folder_), SettingsError);
}

TEST_F(Log, AnEntryOfOtherDrawsNeedAgreeOnlyWithinTheirNoise) {
  ResultLog log({folder_, true}, {});
  add(log, 0);
  nlohmann::json entry = nlohmann::json::parse(text_of(entries_));
  nlohmann::json& logged = entry["result"]["characteristics"][0];
  const auto replayed_with = [&](const char* key, double factor) {
    const double before = logged[key];
    logged[key] = factor * before;
    dir_.write("log/log.jsonl", entry.dump() + "\n");
    logged[key] = before;
    return replay(folder_).same == 1;
  };
  EXPECT_FALSE(replayed_with("U", 1.05));

  nlohmann::json setup =
      nlohmann::json::parse(text_of(fs::directory_iterator(folder_ / "setups")->path()));
  setup.erase("draws");
  entry["setup"] = name_for_content(setup.dump());
  dir_.write("log/setups/" + name_for_content(setup.dump()) + ".json", setup.dump());
  EXPECT_TRUE(replayed_with("U", 1.05));
  EXPECT_FALSE(replayed_with("U", 1.6));  // 200 trials explain 42 %
  EXPECT_FALSE(replayed_with("value", 1.0001));
}

// A later version may improve on the logged numbers, so the scene's truth is the reference.
TEST_F(Log, ReadsFormat1) {
  replay(source_dir() / "tests/service/log-format-1");
  ASSERT_EQ(replayed_.size(), 1);
  const Result& result = replayed_[0].result;
  ASSERT_TRUE(result.complete()) << result.error;
  EXPECT_NEAR(result.characteristics[0].estimate.value, 0.36, 0.002);
  EXPECT_EQ(result.bits, 12);
  EXPECT_EQ(result.temperature_c, 23.7);
  EXPECT_EQ(result.noise.source, NoiseSource::kNoiseFrames);
  EXPECT_EQ(result.model.version, 3);
}

}  // namespace
}  // namespace sigmaray::test
