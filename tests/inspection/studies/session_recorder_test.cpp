#include "inspection/studies/session_recorder.h"

#include <gtest/gtest.h>

#include "core/error.h"
#include "tests/inspection/accuracy_study.h"

namespace sigmaray::test {
namespace {

TEST(SessionRecorder, ADarkFrameAfterTheFirstTenCostsOnlyItself) {
  const Simulator camera(Plate().scene(), {.bits = 12});
  const Image dark{200, 200, {}, std::vector<std::uint16_t>(40'000, 3)};
  ThreadPool pool;
  SessionRecorder recorder(Plate().plan("trials = 1000"), {}, pool);
  for (int frame = 0; frame < 14; ++frame) {
    if (frame == 3) {
      EXPECT_THROW(recorder.add({dark.view()}), DataError);
    }
    if (frame == 12) recorder.add({dark.view()});
    recorder.add({camera.frame(frame).view()});
  }
  const Recording recording = recorder.finish();
  EXPECT_EQ(recording.session.frames.size(), 15);
  EXPECT_EQ(recording.complete, 14);
  EXPECT_EQ(recording.session.setup.bits, 12);
}

}  // namespace
}  // namespace sigmaray::test
