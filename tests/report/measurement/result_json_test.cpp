#include "report/measurement/result_json.h"

#include <gtest/gtest.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "tests/report/sample_result.h"

namespace sigmaray {
namespace {

nlohmann::json parsed(const Result& result, const JsonOptions& options = {}) {
  return nlohmann::json::parse(format_json(result, options));
}

TEST(Json, KeepsOrderAndTypes) {
  const Json json = Json::object({{"z", true}, {"a", UINT64_MAX}, {"m", -3}, {"t", "x\n"}});
  EXPECT_EQ(json.dump(), R"({"z":true,"a":18446744073709551615,"m":-3,"t":"x\n"})");
}

TEST(Json, NeverWritesWhatIsNotFinite) {
  const Json json = Json::object(
      {{"nan", NAN}, {"none", std::optional<int>()}, {"list", std::vector{0.5, HUGE_VAL}}});
  EXPECT_EQ(json.dump(), R"({"list":[0.5,null]})");
}

TEST(ResultJson, CharacteristicHasFullPrecisionAndRoundedText) {
  EXPECT_EQ(parsed(test::sample_result())["characteristics"][0], R"json({
    "name": "Ø bore", "kind": "diameter", "status": "ok", "unit": "mm", "value": 0.2868231234567891,
    "u_repeat": 4.2e-6, "u": 3.1e-5, "U": 6e-5, "k": 1.96, "coverage": 0.95,
    "interval": [0.286763, 0.286883], "text": "(0.286823 ± 0.000060) mm",
    "budget": [{"source": "scale", "u": 2e-5}], "nominal": 0.2868, "limits": [null, 0.2888],
    "left_out": ["vibration", "temperature"], "points_left_out": 1})json"_json);
}

TEST(ResultJson, AnglesAreInDegrees) {
  Result result = test::sample_result();
  result.characteristics[0].plan.kind = CharacteristicKind::kAngle;
  const nlohmann::json angle = parsed(result)["characteristics"][0];
  EXPECT_EQ(angle["unit"], "deg");
  EXPECT_EQ(angle["text"], "(0.286823 ± 0.000060)°");
}

TEST(ResultJson, WhatFailedHasNoNumber) {
  const nlohmann::json json = parsed(test::sample_result());
  EXPECT_EQ(json["characteristics"][1],
            R"({"name": "wall", "kind": "distance", "status": "left: too few points"})"_json);
  EXPECT_EQ(json["elements"][1], R"({"name": "left", "kind": "line", "status": "too few points",
    "points": [{"ray": 0, "status": "outside image"}, {"ray": 1, "status": "low contrast"}]})"_json);
  EXPECT_EQ(format_json({.image = "a.png", .error = "truncated"}),
            R"({"format":1,"image":"a.png","verdict":"failed","error":"truncated"})");
}

TEST(ResultJson, ListsEveryRay) {
  const nlohmann::json bore = parsed(test::sample_result())["elements"][0];
  EXPECT_EQ(bore["fit"], R"({"center": [1, 0.8], "radius": 0.5})"_json);
  ASSERT_EQ(bore["points"].size(), 24);
  EXPECT_EQ(bore["points"][0], R"({"ray": 0, "status": "ok", "x": 1.5, "y": 0.8, "u": 2e-5,
                                   "u_mcm": 1.9e-5, "clipped": true})"_json);
  EXPECT_FALSE(bore["points"][1].contains("clipped"));
  EXPECT_FALSE(bore["points"][12].contains("x"));
  EXPECT_NEAR(bore["points"][12]["left_out_at"][0].get<double>(), 0.44, 1e-12);
}

TEST(ResultJson, RoundsTheProfileButNotItsFigures) {
  Result result = test::sample_result();
  EdgeResult& edge = result.elements[0].edge = test::sample_edge();
  edge.offset_px = 0.123456789;
  const nlohmann::json json = parsed(result)["elements"][0]["edge"];
  EXPECT_EQ(json["profile"], "[[-5, 20], [-2, 20], [0, 120], [2, 240], [5, 220]]"_json);
  EXPECT_FALSE(std::signbit(json["profile"][2][0].get<double>()));
  EXPECT_EQ(json["dark_grey"], 20);
  EXPECT_EQ(json["bright_grey"], 220);
  EXPECT_EQ(json["offset_px"], 0.123456789);
  edge.shape.reset();
  EXPECT_EQ(parsed(result)["elements"][0]["edge"],
            R"({"offset_px": 0.123456789, "u_offset_px": 0.25})"_json);
}

TEST(ResultJson, GivesFeaturesOnRequest) {
  const nlohmann::json json = parsed(test::sample_result(), {.features = true});
  EXPECT_EQ(json["elements"][0]["points"][0]["features"]["blur"], 1.5);
}

TEST(ResultJson, AnyNameGivesOneValidLine) {
  Result result = test::sample_result();
  result.image = "Ma\xdf \"1\"\n.png";
  EXPECT_EQ(format_json(result).find('\n'), std::string::npos);
  EXPECT_EQ(parsed(result)["image"], "Ma\uFFFD \"1\"\n.png");
}

}  // namespace
}  // namespace sigmaray
