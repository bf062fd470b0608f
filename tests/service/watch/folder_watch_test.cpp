#include <gmock/gmock.h>

#include <atomic>
#include <fstream>
#include <mutex>
#include <thread>

#include "core/error.h"
#include "core/files.h"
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

}  // namespace
}  // namespace sigmaray::test
