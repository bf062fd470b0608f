#include <gmock/gmock.h>

#include <cmath>
#include <sstream>

#include "report/measurement/result_table.h"
#include "report/text/printable.h"
#include "report/text/rounding.h"
#include "report/text/text_table.h"
#include "tests/report/sample_result.h"

namespace sigmaray {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

TEST(Rounding, ValueFollowsTheTwoDigitsOfU) {
  EXPECT_EQ(format_value(0.99627, 0.0996, "mm"), "(1.00 ± 0.10) mm");
  EXPECT_EQ(format_value(0.99627, 0.0994, "mm"), "(0.996 ± 0.099) mm");
  EXPECT_EQ(format_value(0.2868231, 6.0e-5, "mm"), "(0.286823 ± 0.000060) mm");
  EXPECT_EQ(format_value(123.456, 9.96, "px"), "(123 ± 10) px");
  EXPECT_EQ(format_value(90.0123, 0.021, "°"), "(90.012 ± 0.021)°");
}

TEST(Rounding, NeverUsesExponents) {
  EXPECT_EQ(format_value(56789, 1234, "µm"), "(56800 ± 1200) µm");
  EXPECT_EQ(format_value(56789, 996, ""), "(56800 ± 1000)");
  EXPECT_EQ(format_value(1, 1.5e-10, "in"), "(1.00000000000 ± 0.00000000015) in");
}

TEST(Rounding, ZeroHasNoSign) {
  EXPECT_EQ(format_value(-0.001, 0.25, "mm"), "(0.00 ± 0.25) mm");
  EXPECT_EQ(format_value(-12, 1234, "mm"), "(0 ± 1200) mm");
  EXPECT_EQ(format_value(-0.006, 0.25, "mm"), "(-0.01 ± 0.25) mm");
}

TEST(Rounding, KeepsTheValueWhereUSaysNothing) {
  EXPECT_EQ(format_value(1.25, 0, "mm"), "(1.250000 ± 0.000000) mm");
  EXPECT_EQ(format_value(1.25, NAN, "mm"), "(1.250000 ± n/a) mm");
}

TEST(Rounding, AsymmetricEstimateShowsBothSides) {
  Estimate estimate{.value = 0.01234, .expanded = 0.0034, .lower = 0.00894, .upper = 0.01344};
  estimate.symmetric = false;
  EXPECT_EQ(format_estimate(estimate, "mm"), "(0.0123 +0.0011/-0.0034) mm");
  estimate.upper = 0.01233;
  EXPECT_EQ(format_estimate(estimate, "mm"), "(0.0123 +0.0000/-0.0034) mm");
  estimate.upper = 0.01204;
  EXPECT_EQ(format_estimate(estimate, "mm"), "(0.0123 -0.0003/-0.0034) mm");
}

TEST(Printable, DisarmsControlsAndBrokenBytes) {
  EXPECT_EQ(printable("Maß\tØ\n直径 😀"), "Maß Ø 直径 😀");
  EXPECT_EQ(printable("\x1b[2J \xc2\x9b"), "\uFFFD[2J \uFFFD");
  EXPECT_EQ(printable("Ma\xdf \xc0\x80 \xed\xa0\x80 \xff \xe2"),
            "Ma\uFFFD \uFFFD \uFFFD \uFFFD \uFFFD");
}

TEST(Printable, WrapsAtSpacesAndNeverWithinACharacter) {
  EXPECT_THAT(wrap("one two three", 7), ElementsAre("one two", "three"));
  EXPECT_THAT(wrap("äöüäö", 3), ElementsAre("äöü", "äö"));
  EXPECT_THAT(wrap("", 3), ElementsAre(""));
}

TEST(TextTable, AlignsByWidthOnScreen) {
  TextTable table({{"Name"}, {"n", TextTable::Align::kRight}});
  table.add_row({"Größe", "100"});
  table.add_row({"直径", "7"});
  table.add_row({"e\u0301", "7"});
  table.add_row({"runs on past the columns"});
  EXPECT_EQ(
      table.str(1),
      " Name     n\n Größe  100\n 直径     7\n e\u0301        7\n runs on past the columns\n");
}

TEST(Table, ShowsValuesFailuresAndBasis) {
  const std::string text = format_table(test::sample_result());
  for (const char* part :
       {"part.png\n", "(0.286823 ± 0.000060) mm  1.96  0.0000042 mm  1 outlier left out",
        "FAILED: left: too few points", "20 of 24", "no edge: 3 (rays 3-5)", "outlier: 1 (ray 12)",
        "outside image: 1", "grey values are clipped", "95 %", "noise-frames: 10 frames",
        "grey-noise: no trained model", "vibration; temperature"}) {
    EXPECT_THAT(text, HasSubstr(part));
  }
}

TEST(Table, NamesAMethodOtherThanLeastSquares) {
  Result result = test::sample_result();
  result.characteristics[0].plan.method = Method::kInscribed;
  EXPECT_THAT(format_table(result), HasSubstr("inscribed"));
}

TEST(Table, WithoutFooterKeepsWarnings) {
  const std::string text = format_table(test::sample_result(), {.footer = false});
  EXPECT_THAT(text, HasSubstr("clipped"));
  EXPECT_THAT(text, Not(HasSubstr("vibration")));
}

TEST(Table, LongMessagesStayWithin100Columns) {
  Result result = test::sample_result();
  std::string message;
  for (int i = 0; i < 40; ++i) message += "Maß µm ";
  result.left_out = {message};
  result.diagnostics = {{"clipped", message}};
  result.elements[1].failure = result.characteristics[1].failure = message;
  result.characteristics[0].plan.name = "outer diameter of the flange";
  std::istringstream lines(format_table(result));
  for (std::string line; std::getline(lines, line);) EXPECT_LE(display_width(line), 100) << line;
}

TEST(Table, UnreadableImageHasOnlyItsError) {
  EXPECT_EQ(format_table({.image = "a\nb.png", .error = "truncated"}),
            "a b.png\n  FAILED:  truncated\n");
}

}  // namespace
}  // namespace sigmaray
