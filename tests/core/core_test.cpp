#include <gmock/gmock.h>

#include "core/error.h"
#include "core/files.h"
#include "core/image.h"
#include "core/statistics.h"
#include "core/thread_pool.h"
#include "tests/support/files.h"

namespace sigmaray {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Levels levels_of(std::vector<std::uint16_t> pixels) {
  const Image image{static_cast<int>(pixels.size()), 1, {}, std::move(pixels)};
  return infer_levels(image.view());
}

TEST(Levels, FollowTheBitsInUse) {
  EXPECT_EQ(levels_of({3, 200}), (Levels{255, 1}));
  EXPECT_EQ(levels_of({3, 700}), (Levels{1023, 1}));
  EXPECT_EQ(levels_of({3, 2000}), (Levels{4095, 1}));
  EXPECT_EQ(levels_of({3 * 16, 3001 * 16}), (Levels{65520, 16}));
  EXPECT_EQ(levels_of({3 * 257, 200 * 257}), (Levels{65535, 257}));
  EXPECT_EQ(levels_of({0, 0}), (Levels{255, 1}));
  EXPECT_EQ(levels_of({3 * 16, 3001 * 16}).bits(), 12);
}

TEST(Files, AreReplacedWholeAndLeaveNoDraft) {
  const test::TempDir dir;
  write_file_atomically(dir / "a", "the first text");
  write_file_atomically(dir / "a", "second");
  EXPECT_EQ(read_file(dir / "a", 100), "second");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(dir.path()), {}), 1);
}

TEST(Files, KeepTheirPermissionsWhenReplaced) {
  namespace fs = std::filesystem;
  const test::TempDir dir;
  const auto shared = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_write;
  fs::permissions(dir.write("a", "first"), shared);
  write_file_atomically(dir / "a", "second");
  EXPECT_EQ(fs::status(dir / "a").permissions(), shared);
}

TEST(Files, FailuresNameTheFileAndCause) {
  const test::TempDir dir;
  EXPECT_THAT([&] { read_file(dir / "gone", 9); },
              ThrowsMessage<DataError>(HasSubstr("gone: cannot be read: No such file")));
  EXPECT_THAT([&] { read_file(dir.write("big", "0123456789"), 9); },
              ThrowsMessage<DataError>(HasSubstr("big: is larger")));
  EXPECT_THAT([&] { write_file_atomically(dir / "no/a", ""); },
              ThrowsMessage<DataError>(HasSubstr("a: cannot be written")));
}

TEST(Statistics, MatchValuesWorkedOut) {
  const std::vector<double> values{4, 1, 3, 8};
  EXPECT_DOUBLE_EQ(mean(values), 4);
  EXPECT_DOUBLE_EQ(median(values), 3.5);
  EXPECT_DOUBLE_EQ(sample_variance(values), 26.0 / 3);
}

TEST(ThreadPool, VisitsEachIndexOnceAlsoWhenNested) {
  ThreadPool pool(3);
  std::vector<int> visits(1000);
  for (int round = 0; round < 50; ++round) {
    pool.for_each(100, [&](std::size_t outer, int) {
      pool.for_each(10, [&](std::size_t inner, int) { ++visits[outer * 10 + inner]; });
    });
  }
  EXPECT_THAT(visits, testing::Each(50));
}

TEST(ThreadPool, RethrowsAndStaysUsable) {
  ThreadPool pool(2);
  EXPECT_THROW(pool.for_each(9, [](std::size_t, int) { throw DataError("no"); }), DataError);
  std::atomic<int> calls = 0;
  pool.for_each(9, [&](std::size_t, int) { ++calls; });
  EXPECT_EQ(calls, 9);
}

}  // namespace
}  // namespace sigmaray
