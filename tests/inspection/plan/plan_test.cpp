#include "inspection/plan/plan.h"

#include <gmock/gmock.h>

#include "core/error.h"
#include "core/files.h"
#include "tests/support/files.h"

namespace sigmaray {
namespace {

using testing::HasSubstr;

std::filesystem::path fixture() {
  return test::source_dir() / "tests/inspection/plan/plan-format-1.toml";
}

std::string edited(std::string_view old_text, std::string_view new_text) {
  std::string text = read_file(fixture(), 1 << 20);
  return text.replace(text.find(old_text), old_text.size(), new_text);
}

std::string refusal(std::string_view text) {
  try {
    parse_plan(text, "plan.toml");
  } catch (const SettingsError& error) {
    return error.what();
  }
  return "accepted";
}

std::string circles(int count, std::string_view keys = "") {
  std::string text;
  for (int i = 0; i < count; ++i) {
    text += fmt::format(
        "[[element]]\nname='c{0}'\nkind='circle'\ncenter=[1,2]\nradius=50\n{1}\n"
        "[[characteristic]]\nname='d{0}'\nkind='roundness'\nof='c{0}'\n",
        i, keys);
  }
  return text;
}

TEST(Plan, ReadsTheSettingsOfFormat1) {
  const Plan plan = load_plan(fixture());
  EXPECT_EQ(plan.text, read_file(fixture(), 1 << 20));
  EXPECT_EQ(plan.type, "10x-backlight");
  EXPECT_EQ(plan.unit, Unit::kMillimetre);
  EXPECT_EQ(plan.coverage, 0.99);
  EXPECT_EQ(plan.trials, 2000);
  EXPECT_EQ(plan.seed, 7);
  EXPECT_EQ(plan.bits, 12);
  EXPECT_EQ(plan.locate.value().reach_px, 200);
  EXPECT_EQ(plan.scale.value().pixel_size_um, 0.71715);
  EXPECT_EQ(plan.scale.value().u_pixel_size_um, 0.00005);
}

TEST(Plan, ReadsTheElementsOfFormat1) {
  const std::vector<ElementPlan> elements = load_plan(fixture()).elements;
  ASSERT_EQ(elements.size(), 4);
  EXPECT_EQ(elements[0].centre_px, (Vec2{512.3, 498}));
  EXPECT_EQ(elements[0].arc_from_deg, 300);
  EXPECT_EQ(elements[0].arc_span_deg, 120);
  EXPECT_EQ(elements[0].edge.polarity, Polarity::kDarkToLight);
  EXPECT_EQ(elements[1].to_px, (Vec2{104, 800}));
  EXPECT_EQ(elements[1].search_px, 12.5);
  EXPECT_EQ(elements[1].rays, 30);
  EXPECT_EQ(elements[1].edge.polarity, Polarity::kLightToDark);
  EXPECT_EQ(elements[1].edge.choice, EdgeChoice::kStrongest);
  EXPECT_EQ(elements[1].edge.band_px, 3);
  EXPECT_FALSE(elements[1].reject_outliers);
  EXPECT_NEAR(norm(elements[2].direction - Vec2{0, 1}), 0, 1e-15);
  EXPECT_EQ(elements[2].rays, 1);
  EXPECT_EQ(elements[3].centre_px, (Vec2{16, 18}));
  EXPECT_EQ(elements[3].direction, (Vec2{0.6, 0.8}));
  EXPECT_EQ(elements[3].search_px, 10);
}

TEST(Plan, MakesTolerancesAbsolute) {
  const std::vector<CharacteristicPlan> read = load_plan(fixture()).characteristics;
  ASSERT_EQ(read.size(), 3);
  EXPECT_DOUBLE_EQ(read[0].tolerance.value().lower.value(), 0.2848);
  EXPECT_DOUBLE_EQ(read[0].tolerance.value().upper.value(), 0.2878);
  EXPECT_THAT(read[1].of, testing::ElementsAre(2, 1));
  EXPECT_EQ(read[1].tolerance.value().lower, 0.4);
  EXPECT_FALSE(read[1].tolerance.value().upper);
  EXPECT_EQ(read[2].tolerance.value().upper, 0.003);
  const Plan from_zero = parse_plan(edited("= 0.003", "= [0, 0.003]"), "plan.toml");
  EXPECT_FALSE(from_zero.characteristics[2].tolerance.value().lower);
}

TEST(Plan, HasDefaults) {
  const Plan plan = parse_plan(circles(1), "plan.toml");
  EXPECT_EQ(plan.unit, Unit::kPixel);
  EXPECT_EQ(plan.trials, 10000);
  EXPECT_EQ(plan.elements[0].rays, 100);
  EXPECT_EQ(plan.elements[0].search_px, 20);
  EXPECT_EQ(plan.elements[0].arc_span_deg, 360);
  EXPECT_EQ(parse_plan(edited("rays = 30", ""), "plan.toml").elements[1].rays, 50);
  EXPECT_EQ(parse_plan("unit = 'µm'\n" + circles(1), "plan.toml").unit, Unit::kMicrometre);
}

TEST(Plan, KeysAndKeywordsMayHaveAnyLetterCase) {
  const std::string text = R"(Unit = "MM"
[[Element]]
NAME = "Bore"
Kind = "Circle"
Center = [5, 6]
Radius = 40
[[CHARACTERISTIC]]
Name = "D"
kind = "Diameter"
Of = "Bore"
)";
  const Plan plan = parse_plan(text, "plan");
  EXPECT_EQ(plan.unit, Unit::kMillimetre);
  EXPECT_EQ(plan.elements.at(0).name, "Bore");
  EXPECT_EQ(plan.elements.at(0).radius_px, 40);
  EXPECT_THAT(refusal(text + "Nominal = true"), HasSubstr("line 11: `nominal`"));
  EXPECT_THAT(refusal(text + "[scale]\nU_pixel_size_um = 1"), HasSubstr("unknown key"));
  EXPECT_THAT(refusal(text + "KIND = \"x\""), HasSubstr("line 11: \"kind\" is given twice"));
}

TEST(Plan, NamesEachMistake) {
  struct Mistake {
    const char* right;
    const char* wrong;
    const char* message;
  };
  for (const auto& [right, wrong, message] : std::initializer_list<Mistake>{
           {"format = 1", "format = 2\nnovel = 1", "newer Sigmaray"},
           {"center", "centre", "line 28: unknown key \"centre\""},
           {"radius", "raduis", "nearest known key is \"radius\""},
           {"kind = \"circle", "knid = \"circle", "nearest known key is \"kind\""},
           {"radius = 200", "", "line 25: `element` needs the key `radius`"},
           {"radius = 200", "radius = 0", "above 0"},
           {"\"mm\"", "\"cm\"", "choices: px, mm, um, in"},
           {"0.99", "95", "from 0.5 to"},
           {"0.99", "0.9999", "`trials` of at least 10000"},
           {"2000", "99", "from 100 to 10000000"},
           {"band = 3", "band = 4", "must be odd"},
           {"[300, 60]", "[60, 60]", "more than 0"},
           {"[104, 800]", "[100, 200]", "at least 1 pixel"},
           {"12.5", "1", "from 2 to"},
           {"rays = 30", "rays = 1", "from 2 to 20000"},
           {"rays = 30", "rays = 2", "straightness needs at least 3"},
           {"direction = 90", "direction = [0, 0]", "must not be [0, 0]"},
           {"direction = 90", "to = [1, 1]", "either `at`"},
           {"direction = 90", "direction = 90\nrays = 5", "1 for a point"},
           {"\"notch\"", "\"tip\"", "already used"},
           {"element = \"Bohrung Ø\"", "element = \"lfet\"", "the nearest is \"left\""},
           {"of = \"left\"", "of = \"tip\"", "the point \"tip\", but straightness needs one line"},
           {"of = \"left\"", "of = []", "no element"},
           {"[\"tip\", \"left\"]", "[\"tip\", \"tip\"]", "twice"},
           {"[-0.002, 0.001]", "[0.002, -0.001]", "lower limit first"},
           {"[-0.002, 0.001]", "0.002", "[lower, upper]"},
           {"[0.4, inf]", "[-inf, inf]", "no limit"}}) {
    EXPECT_THAT(refusal(edited(right, wrong)), HasSubstr(message));
  }
  EXPECT_THAT(refusal(""), HasSubstr("at least one [[element]]"));
  EXPECT_THROW(load_plan(fixture() / "absent"), SettingsError);
}

TEST(Plan, KeepsToItsLimits) {
  EXPECT_EQ(refusal(circles(5, "rays = 20000")), "accepted");
  EXPECT_THAT(refusal(circles(6, "rays = 20000")), HasSubstr("limit of 100000"));
  EXPECT_THAT(refusal(circles(2001)), HasSubstr("limit of 2000"));
  EXPECT_THAT(refusal(circles(1, "rays = 20000\nsearch = 2000")), HasSubstr("rays times search"));
  EXPECT_THAT(refusal(circles(1, "rays = 1000\nsearch = 2000\nband = 31")),
              HasSubstr("times band"));
  EXPECT_THAT(refusal("trials = 1e7\n" + circles(11)), HasSubstr("rays times trials"));
  EXPECT_THAT(refusal("trials = 1e7\n" + circles(11, "rays = 4")),
              HasSubstr("characteristics times trials"));
}

}  // namespace
}  // namespace sigmaray
