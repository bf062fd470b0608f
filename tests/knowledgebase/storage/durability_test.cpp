// The store when a writer dies, the disk fills, or others use the file. A limit on the file size of
// a child process stops a write at a chosen byte.
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <future>

#include "core/error.h"
#include "knowledgebase/storage/store.h"
#include "tests/knowledgebase/sessions.h"
#include "tests/support/files.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;
using Access = Store::Access;

constexpr int kRefused = 3;

class StoreDeathTest : public testing::Test {
 protected:
  StoreDeathTest() { Store(file, Access::kCreate).add_session(test::make_session(5, 4)); }

  [[noreturn]] void write_up_to(rlim_t bytes, void (*at_limit)(int)) const {
    const rlimit limit{bytes, bytes};
    setrlimit(RLIMIT_FSIZE, &limit);
    std::signal(SIGXFSZ, at_limit);
    try {
      Store(file, Access::kCreate).add_session(test::make_session(50, 40));
    } catch (const DataError&) {
      std::_Exit(kRefused);
    }
    std::_Exit(0);
  }

  bool is_intact() const {
    const Store store(file, Access::kRead);
    return store.sessions().size() == 1 && store.load_session(1).frames.size() == 4;
  }

  [[noreturn]] void read_without_privilege() const {
    constexpr uid_t kNobody = 65534;
    if (geteuid() == 0) std::ignore = setuid(kNobody);  // root may write anything
    std::_Exit(is_intact() ? 0 : 1);
  }

  test::TempDir folder;
  fs::path file = folder / "kb.db";
};

void die(int /*signal*/) { std::raise(SIGKILL); }

TEST_F(StoreDeathTest, AKilledWriterLosesNothing) {
  for (const rlim_t bytes : {100, 10'000, 100'000, 300'000}) {
    EXPECT_EXIT(write_up_to(bytes, die), testing::KilledBySignal(SIGKILL), "");
    EXPECT_TRUE(is_intact()) << bytes;
  }
  EXPECT_EQ(Store(file, Access::kWrite).add_session(test::make_session(5, 4)), 2);
}

TEST_F(StoreDeathTest, AFileWhoseCreationWasKilledCanBeCreatedAgain) {
  fs::remove(file);
  EXPECT_EXIT(write_up_to(10'000, die), testing::KilledBySignal(SIGKILL), "");
  Store(file, Access::kCreate).add_session(test::make_session(5, 4));
  EXPECT_TRUE(is_intact());
}

TEST_F(StoreDeathTest, AFullDiskLosesNothing) {
  for (const rlim_t bytes : {100, 10'000, 100'000, 300'000}) {
    EXPECT_EXIT(write_up_to(bytes, SIG_IGN), testing::ExitedWithCode(kRefused), "");
    EXPECT_TRUE(is_intact()) << bytes;
  }
}

TEST_F(StoreDeathTest, ReadsAReadOnlyFileInAReadOnlyFolder) {
  fs::permissions(file, fs::perms{0444});
  fs::permissions(folder.path(), fs::perms{0555});
  EXPECT_EXIT(read_without_privilege(), testing::ExitedWithCode(0), "");
  fs::permissions(folder.path(), fs::perms::owner_all);
}

TEST(SharedStore, AReaderSeesOnlyWholeSessionsBesideTwoWriters) {
  const test::TempDir folder;
  const Store reader(folder / "kb.db", Access::kCreate);
  const auto write = [&] {
    for (int i = 0; i < 3; ++i)
      Store(folder / "kb.db", Access::kWrite).add_session(test::make_session(20, 30));
  };
  std::array writers{std::async(std::launch::async, write), std::async(std::launch::async, write)};
  for (std::future<void>& writer : writers) {
    while (writer.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) {
      for (const SessionSummary& session : reader.sessions()) EXPECT_EQ(session.frames, 30);
    }
    writer.get();
  }
  EXPECT_EQ(reader.sessions().size(), 6);
}

}  // namespace
}  // namespace sigmaray
