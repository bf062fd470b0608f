#include <gmock/gmock.h>

#include <atomic>
#include <fstream>
#include <mutex>
#include <nlohmann/json.hpp>
#include <thread>

#include "acquisition/simulator/simulator.h"
#include "core/error.h"
#include "core/files.h"
#include "report/measurement/result_json.h"
#include "service/log/log_format.h"
#include "service/log/replay.h"
#include "service/log/result_log.h"
#include "service/watch/folder_watch.h"
#include "service/watch/watched_file.h"
#include "tests/service/tiff_pages.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;

std::string text_of(const fs::path& file) {
  return fs::exists(file) ? read_file(file, 1 << 24) : "";
}

void append(const fs::path& file, std::string_view bytes) {
  std::ofstream(file, std::ios::binary | std::ios::app) << bytes;
}

bool soon(const std::function<bool()>& holds) {
  for (int i = 0; i < 5000 && !holds(); ++i) std::this_thread::sleep_for(2ms);
  return holds();
}

std::string pgm(char grey) { return "P5 16 16 255\n" + std::string(256, grey); }

// Pages of one pixel each.
std::string tiff(std::string_view greys) {
  std::vector<Image> pages;
  for (const std::uint8_t grey : greys)
    pages.push_back({.width = 1, .height = 1, .pixels = {grey}});
  return tiff_of(pages);
}

// Each image is known by its last pixel, a letter; "!" stands for an unreadable one.
class Watch : public testing::Test {
 protected:
  Watch() { fs::create_directory(in_); }
  void start(std::chrono::milliseconds patience = 1h, const fs::path& results = {}) {
    watch_.reset();
    const auto note = [this](char letter) {
      const std::lock_guard lock(mutex_);
      seen_ += letter;
      return fmt::format(R"({{"letter":"{}"}})", letter == 0 ? '0' : letter);
    };
    const auto measure = [this, note](const Frame& frame) {
      if (refuse_) throw DataError("there is no plan yet");
      return note(static_cast<char>(frame.image.pixels.back()));
    };
    watch_.emplace(
        WatchOptions{in_, results, 2ms, 10ms, patience},
        FolderWatch::Handlers{measure, [note](const auto&, const auto&) { return note('!'); },
                              [this](const std::string&) { ++warnings_; }});
  }

  void save(const std::string& name, std::string_view bytes) {
    std::ofstream(in_ / name, std::ios::binary) << bytes;
  }
  bool gets(const std::string& name, char letter) {
    return soon([&] {
      std::string line;
      std::getline(std::ifstream(in_ / (name + ".json")), line);
      return line.starts_with(fmt::format(R"({{"letter":"{}")", letter));
    });
  }
  std::string seen() {
    const std::lock_guard lock(mutex_);
    return seen_;
  }

  TempDir dir_;
  fs::path in_ = dir_ / "in";
  std::mutex mutex_;
  std::string seen_;
  std::atomic<bool> refuse_ = false;
  std::atomic<int> warnings_ = 0;
  std::optional<FolderWatch> watch_;
};

TEST_F(Watch, MeasuresInOrderAndPassesOverStrays) {
  const auto time = fs::file_time_type::clock::now();
  for (const auto& [name, letter, age] :
       {std::tuple{"p10.pgm", 'c', 0s}, {"p9.PGM", 'b', 0s}, {"z.pgm", 'a', 5s}}) {
    save(name, pgm(letter));
    fs::last_write_time(in_ / name, time - age);
  }
  for (const char* name : {".a.pgm", "~a.pgm", "a.pgm.tmp", "a.tmp.pgm", "a.txt"}) {
    save(name, pgm('d'));
  }
  fs::create_directory(in_ / "folder.png");
  start();
  ASSERT_TRUE(gets("p10.pgm", 'c'));
  fs::rename(in_ / "a.pgm.tmp", in_ / "a.pgm");
  ASSERT_TRUE(gets("a.pgm", 'd'));
  EXPECT_EQ(seen(), "abcd");
  EXPECT_TRUE(soon([&] { return watch_->waiting() == 0; }));
}

TEST_F(Watch, WaitsForPausedAndPreallocatedFiles) {
  save("paused.pgm", pgm('a').substr(0, 100));
  save("pages.tif", tiff("bc").substr(0, 100));
  start();
  save("later.pgm", pgm('x'));
  ASSERT_TRUE(gets("later.pgm", 'x'));
  save("reserved.pgm", pgm('d').substr(0, 100) + std::string(169, '\0'));
  std::this_thread::sleep_for(100ms);
  EXPECT_EQ(seen(), "x");
  save("reserved.pgm", pgm('d'));
  ASSERT_TRUE(gets("reserved.pgm", 'd'));
  append(in_ / "paused.pgm", pgm('a').substr(100));
  ASSERT_TRUE(gets("paused.pgm", 'a'));
  append(in_ / "pages.tif", tiff("bc").substr(100));
  ASSERT_TRUE(gets("pages.tif", 'b'));
  EXPECT_EQ(seen(), "xdabc");
}

TEST_F(Watch, WaitsForAFileThatIsStillOpen) {
  std::ofstream writer(in_ / "a.pgm", std::ios::binary);
  writer << pgm('a') << std::flush;
  if (!is_open_for_writing(in_ / "a.pgm")) GTEST_SKIP() << "this file system has no leases";
  start(20ms);
  ASSERT_TRUE(soon([&] { return warnings_ == 1; }));
  EXPECT_EQ(seen(), "");
  writer.close();
  EXPECT_TRUE(gets("a.pgm", 'a'));
}

TEST_F(Watch, MeasuresOnlyTheNewPagesOfAGrowingTiff) {
  save("a.tif", tiff("a"));
  start();
  ASSERT_TRUE(gets("a.tif", 'a'));
  save("a.tif", tiff("abc"));
  ASSERT_TRUE(soon([&] { return seen().ends_with('c'); }));
  watch_.reset();
  EXPECT_EQ(seen(), "abc");
  EXPECT_EQ(std::ranges::count(text_of(in_ / "a.tif.json"), '\n'), 3);
}

TEST_F(Watch, GivesUpOnABrokenFileUntilItIsCompleted) {
  save("a.pgm", pgm('a').substr(0, 100));
  save("black.pgm", pgm(0));
  start(50ms);
  ASSERT_TRUE(gets("a.pgm", '!'));
  ASSERT_TRUE(gets("black.pgm", '0'));
  append(in_ / "a.pgm", pgm('a').substr(100));
  ASSERT_TRUE(gets("a.pgm", 'a'));
  EXPECT_EQ(seen().size(), 3);
}

TEST_F(Watch, TakesAnOverwrittenFileForANewPart) {
  save("a.pgm", pgm('a'));
  start();
  ASSERT_TRUE(gets("a.pgm", 'a'));
  save("a.pgm", "P5");
  ASSERT_TRUE(soon([&] { return !fs::exists(in_ / "a.pgm.json"); }));
  save("a.pgm", pgm('b'));
  ASSERT_TRUE(gets("a.pgm", 'b'));
  watch_.reset();
  const auto time = fs::last_write_time(in_ / "a.pgm");
  save("a.pgm", pgm('c'));
  fs::last_write_time(in_ / "a.pgm", time);
  start();
  ASSERT_TRUE(gets("a.pgm", 'c'));
  EXPECT_EQ(seen(), "abc");
}

TEST_F(Watch, RestartNeitherSkipsNorRepeats) {
  save(" odd\nname.pgm", pgm('a'));
  start();
  ASSERT_TRUE(gets(" odd\nname.pgm", 'a'));
  watch_.reset();
  fs::remove(in_ / ".sigmaray-watch");  // then the result tells
  save("b.pgm", pgm('b'));
  start();
  ASSERT_TRUE(gets("b.pgm", 'b'));
  watch_.reset();
  for (const char* result : {" odd\nname.pgm.json", "b.pgm.json"}) fs::remove(in_ / result);
  fs::permissions(in_ / "b.pgm", fs::perms::owner_read);
  append(in_ / ".sigmaray-watch", "269 17");
  save("c.pgm", pgm('c'));
  start();
  ASSERT_TRUE(gets("c.pgm", 'c'));
  EXPECT_EQ(seen(), "abc");
}

TEST_F(Watch, ReadsALedgerOfFormat1) {
  save("a.pgm", pgm('a'));
  const FileStamp stamp = stamp_of(in_ / "a.pgm").value();
  save(".sigmaray-watch", fmt::format("sigmaray watch 1\n269 {} {} {} 7 a.pgm/\n",
                                      stamp.modified_ns, stamp.changed_ns, stamp.inode));
  save("b.pgm", pgm('b'));
  start();
  ASSERT_TRUE(gets("b.pgm", 'b'));
  EXPECT_EQ(seen(), "b");
  watch_.reset();
  save(".sigmaray-watch", "sigmaray watch 2\n");
  EXPECT_THROW(start(), SettingsError);
}

TEST_F(Watch, LosesNothingToFaults) {
  refuse_ = true;
  save("a.pgm", pgm('a'));
  fs::create_directories(in_ / "b.pgm.json/in the way");
  start();
  ASSERT_TRUE(soon([&] { return warnings_ == 1; }));
  refuse_ = false;
  ASSERT_TRUE(gets("a.pgm", 'a'));
  save("b.pgm", pgm('b'));
  save("c.pgm", pgm('c'));
  ASSERT_TRUE(gets("c.pgm", 'c'));
  fs::remove_all(in_ / "b.pgm.json");
  ASSERT_TRUE(gets("b.pgm", 'b'));
  EXPECT_EQ(warnings_, 2);
  fs::rename(in_, dir_ / "away");
  ASSERT_TRUE(soon([&] { return warnings_ > 2; }));
  dir_.write("away/d.pgm", pgm('d'));
  fs::rename(dir_ / "away", in_);
  ASSERT_TRUE(gets("d.pgm", 'd'));
  EXPECT_EQ(seen(), "abcd");
}

TEST_F(Watch, ChecksItsFolders) {
  EXPECT_THROW(start(1h, dir_.write("file", "")), SettingsError);
  save("a.pgm", pgm('a'));
  start(1h, dir_ / "new/results");
  EXPECT_TRUE(soon([&] { return fs::exists(dir_ / "new/results/a.pgm.json"); }));
  in_ = dir_ / "missing";
  EXPECT_THROW(start(), SettingsError);
}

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
    const std::vector<Image> frames{camera_.frame(10), camera_.frame(11), camera_.frame(12)};
    const CameraNoise noise =
        CameraNoise::from_frames(std::array{frames[0].view(), frames[1].view(), frames[2].view()});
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
