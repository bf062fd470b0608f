#include "inspection/studies/diagnostic_tally.h"

#include <gmock/gmock.h>

namespace sigmaray::test {
namespace {

TEST(DiagnosticTally, GroupsByCodeAndSubject) {
  DiagnosticTally tally;
  for (const double gap : {8.8, 10.0, 8.8}) {
    Diagnostics frame;
    frame.add_about("bar 1", "close-edge", "{} px away", gap);
    frame.add_about("bar 2", "close-edge", "5 px away");
    tally.add(frame);
  }
  const Diagnostics summary = tally.summary(4);
  EXPECT_THAT(summary.warnings(),
              testing::ElementsAre("bar 1: 8.8 px away (in 3 of 4 frames; the numbers vary)",
                                   "bar 2: 5 px away (in 3 of 4 frames)"));
  EXPECT_EQ(summary[1].code->name, "close-edge");
  EXPECT_EQ(summary[1].subject, "bar 2");
}

TEST(DiagnosticTally, ARareDoubtIsNotCrowdedOut) {
  Diagnostics common;
  for (int i = 0; i < 12; ++i) common.add_about(std::to_string(i), "clipped", "clipped");
  DiagnosticTally tally;
  tally.add(common);
  tally.add(common);
  tally.add({{"ambiguous-edge", "two edges", "bore"}});
  const Diagnostics summary = tally.summary(3);
  EXPECT_EQ(summary.front().severity, Severity::kDoubt);
  EXPECT_EQ(summary.back().text, "and 3 more");
}

}  // namespace
}  // namespace sigmaray::test
