#include <fmt/core.h>
#include <gmock/gmock.h>

#include "report/measurement/html_charts.h"
#include "report/measurement/html_report.h"
#include "tests/report/sample_result.h"

namespace sigmaray::test {
namespace {

using testing::HasSubstr;
using testing::Not;

Plan plan_behind(const Result& result) {
  Plan plan{.unit = result.unit};
  for (const auto& item : result.characteristics) plan.characteristics.push_back(item.plan);
  return plan;
}

// Every tenth is unreadable; number 4321 alone is nonconforming.
Result batch_member(int number) {
  const std::string name = fmt::format("part{}.png", number);
  if (number % 10 == 0) return {.image = name, .error = "truncated"};
  Result result = sample_result();
  result.image = name;
  result.noise.description = fmt::format("{} patches", number);
  result.characteristics.pop_back();
  CharacteristicResult& bore = result.characteristics[0];
  bore.decision = number == 4321 ? Decision::kNonconforming : Decision::kConforming;
  if (number == 4321) bore.estimate.value = 0.3;
  return result;
}

std::string batch_report(int count) {
  MeasurementReport report(plan_behind(batch_member(1)), {});
  for (int number = 1; number <= count; ++number) report.add(batch_member(number));
  return report.finish();
}

TEST(Html, EscapesTextAndAttributes) {
  EXPECT_EQ(Html::element("p", {{"title", "\"'>"}}, Html("<b> & Ø") + "\x01\xff").markup(),
            "<p title=\"&quot;&#39;&gt;\">&lt;b&gt; &amp; Ø\uFFFD\uFFFD</p>");
}

TEST(Html, MarksAFailureAndGivesItNoNumber) {
  MeasurementReport report(plan_behind(sample_result()), {});
  report.add(sample_result());
  const std::string page = report.finish();
  EXPECT_THAT(page, HasSubstr("Not measured in full"));
  EXPECT_THAT(page, HasSubstr("FAILED</span> left: too few points</td></tr>"));
  EXPECT_THAT(page, Not(HasSubstr("<h3>wall")));
  for (const char* fact : {"(0.286823 ± 0.000060) mm", "≤ 0.2888 mm", "95 %", "ISO 14253-1",
                           "10000 trials, seed 1", "vibration", "clipped", "noise-frames"}) {
    EXPECT_THAT(page, HasSubstr(fact));
  }
}

TEST(Html, PutsTheGuardBandsWhereTheDecisionChanges) {
  // The bar spans -3 to 15 in 130 px; a value conforms from 1 to 9.
  const Estimate estimate{.value = 6, .expanded = 3, .lower = 5, .upper = 9};
  const std::string bar = html::tolerance_bar(estimate, {0, 12}, html::Tone::kGood).markup();
  EXPECT_THAT(bar, HasSubstr(R"(class="zone" x="28.9" y="3.0" width="57.8")"));
  EXPECT_THAT(bar, HasSubstr(R"(class="guard" x="0.0" y="3.0" width="115.6")"));
}

TEST(Html, DrawsTheProfileItsMirrorImageAndBothEdges) {
  Result result = sample_result();
  EXPECT_TRUE(html::profile_cards(result).empty());
  result.elements[0].edge = sample_edge();
  const std::string cards = html::profile_cards(result).markup();
  EXPECT_THAT(cards, HasSubstr("Width 1.00 px, asymmetry (6.0 ± 0.4) %"));
  EXPECT_THAT(cards, HasSubstr("offset (0.50 ± 0.49) px"));
  // A pixel is 29 wide, and 0 lies at 173. The corrected edge is on the dark side.
  EXPECT_THAT(cards, HasSubstr(R"(class="detected" x1="173.0")"));
  EXPECT_THAT(cards, HasSubstr(R"(class="corrected" x1="158.5")"));
  EXPECT_THAT(cards, HasSubstr(R"(class="guard" x="144.3" y="14.0" width="28.4")"));
  // The overshoot at 2 px is mirrored into a dip at -2 px.
  EXPECT_THAT(cards, HasSubstr(R"(neutral" points="28.0,104.7 115.0,104.7 173.0,66.0 231.0,19.6)"));
  EXPECT_THAT(cards,
              HasSubstr(R"(mirrored" points="318.0,27.3 231.0,27.3 173.0,66.0 115.0,112.4)"));
}

TEST(Html, OfManyProfilesShowsTheLeastSure) {
  Result result = sample_result();
  result.elements[0].edge = sample_edge();
  result.elements.assign(500, ElementResult(result.elements[0]));
  result.elements[444].name = "chamfered";
  result.elements[444].edge.u_offset_px = 2;
  const std::string cards = html::profile_cards(result).markup();
  EXPECT_LT(cards.size(), 100'000U);
  EXPECT_THAT(cards, HasSubstr("the 24 of 500 profiles"));
  EXPECT_THAT(cards, HasSubstr("<h3>chamfered"));
}

TEST(Html, ShowsLevelAndProfilesOfOneImageAndOfABatch) {
  Result result = sample_result();
  result.elements[0].edge = sample_edge();
  result.level = EdgeLevel::kDeclared;
  result.narrow_by = "`calibrate <edge>` on a part";
  for (const int count : {1, 300}) {
    MeasurementReport report(plan_behind(result), {});
    for (int i = 0; i < count; ++i) report.add(result);
    const std::string page = report.finish();
    EXPECT_THAT(page, HasSubstr("<strong>Level of U: 2 of 3, optics declared."));
    EXPECT_THAT(page, HasSubstr("It is narrowed most by "
                                "<code>calibrate &lt;edge&gt;</code> on a part."));
    EXPECT_THAT(page, Not(HasSubstr("`")));
    EXPECT_THAT(page, HasSubstr("Edge profile of bore"));
    EXPECT_EQ(page.find("Edge profile of bore"), page.rfind("Edge profile of bore"));
  }
}

TEST(Html, ALongBatchStaysSmallAndHidesNoNonconformingPart) {
  const std::string page = batch_report(7680);
  EXPECT_LT(page.size(), 120'000U);
  EXPECT_THAT(page, HasSubstr("6911 conforming, 1 nonconforming, 768 failed to measure"));
  EXPECT_THAT(page, HasSubstr("the first 100 of 768"));
  EXPECT_THAT(page, HasSubstr("the first 50 of 7680"));
  EXPECT_THAT(page, HasSubstr("No. 4321, the first that needs attention"));
  EXPECT_THAT(page, HasSubstr("something else (in 6908 of 6912"));
}

TEST(BatchSummary, LeavesFailuresOutOfItsFiguresAndKeepsExtremesInItsTrend) {
  BatchSummary batch(plan_behind(batch_member(1)).characteristics);
  for (int number = 1; number <= 5000; ++number) batch.add(batch_member(number));
  const CharacteristicSeries& bore = batch.series().at(0);
  const double usual = batch_member(1).characteristics[0].estimate.value;
  EXPECT_EQ(bore.count, 4500U);
  EXPECT_NEAR(bore.mean, usual + (0.3 - usual) / 4500, 1e-12);
  EXPECT_NEAR(bore.squares / 4499, square(0.3 - usual) / 4500, 1e-15);
  EXPECT_EQ(bore.all.values.lower, usual);
  EXPECT_LE(bore.trend.size(), BatchSummary::kMaxBins);
  EXPECT_EQ(bore.trend.at(4320 / batch.per_bin()).values.upper, 0.3);
  EXPECT_EQ(std::ranges::count(bore.trend, true, &TrendBin::nonconforming), 1);
}

}  // namespace
}  // namespace sigmaray::test
