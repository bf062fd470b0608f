#include <fmt/core.h>

#include <sstream>

#include "calib/calibration.h"
#include "core/files.h"
#include "core/statistics.h"
#include "tests/cli/disc_frames.h"
#include "tests/support/figure.h"

namespace sigmaray::test {
namespace {

using Arguments = std::vector<std::string>;
using testing::HasSubstr;

std::string text_of(const std::filesystem::path& file) { return read_file(file, 1 << 20); }
std::string fixture() { return text_of(source_dir() / "tests/cli/fixtures/calibration-1.toml"); }

std::string replaced(std::string text, std::string_view old_text, std::string_view new_text) {
  return text.replace(text.find(old_text), old_text.size(), new_text);
}

std::vector<nlohmann::json> run_json(Arguments arguments) {
  arguments.emplace_back("--json");
  const Outcome outcome = run_sigmaray(arguments);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return outcome.lines();
}

TEST(CalibrationFile, ReadsFormatOneHoweverItWasSaved) {
  std::string windows = "\xEF\xBB\xBF";
  for (const char c : fixture()) windows += c == '\n' ? "\r\n" : std::string(1, c);
  const Calibration calibration = parse_calibration(windows, "a.toml");
  ASSERT_TRUE(calibration.noise && calibration.grid && calibration.edge && calibration.edge->scale);
  EXPECT_EQ(calibration.noise->curve.variance_at(120), 3.5);
  EXPECT_EQ(calibration.edge->offset_px, -0.125);
  const GridCalibration& grid = *calibration.grid;
  EXPECT_EQ(grid.terms,
            (GridTerms{0, -2e-4, 1e-4, 3e-4, -4e-4, 0.01, -0.02, 5e-4, -6e-4, 0.02, -0.001}));
  EXPECT_DOUBLE_EQ(grid.modes.scale[kScaleTerm], 2e-4);
  EXPECT_DOUBLE_EQ(grid.to_um({79.5, 79.5}).x, 17.5 * 79.5);
  EXPECT_TRUE(grid.covers({80, 80}));
  EXPECT_EQ(format_calibration(calibration), fixture());
}

TEST(CalibrationFile, KeepsOddNamesAsText) {
  Calibration calibration = parse_calibration(fixture(), "a.toml");
  Arguments names{"a\"]\n[edge]\\", std::string("\0\x7F", 2), "“µ” # '''", "\xFC\x81"};
  calibration.noise->provenance.inputs = names;
  const Arguments read =
      parse_calibration(format_calibration(calibration), "a.toml").noise->provenance.inputs;
  EXPECT_THAT(read, testing::ElementsAre(names[0], names[1], names[2], testing::StartsWith("ü")));
}

class Calibrate : public DiscFrames {
 protected:
  Arguments edge(Arguments more) const {
    more.insert(more.begin(), {"calibrate", "edge", plan_, "--out", out_, "--u", "0.002"});
    return more;
  }
  std::string simulate(const std::string& name, Arguments options) const {
    options.insert(options.begin(), {"simulate", "disc", "--out", dir_ / name});
    EXPECT_EQ(run_sigmaray(options).status, 0);
    return dir_ / name;
  }
  static void expect_refusal(const Arguments& arguments, int status, const std::string& cause) {
    const Outcome outcome = run_sigmaray(arguments);
    EXPECT_EQ(outcome.status, status) << cause;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
  void write_plan(const std::string& top) const {
    dir_.write("plan.toml", top + R"(
      element = [{name = "c", kind = "circle", center = [80, 80], radius = 35, search = 25}]
      characteristic = [{name = "d", kind = "diameter", of = "c"},
                        {name = "x", kind = "x", of = "c"}])");
  }

  std::string out_ = dir_ / "camera.toml";
};

TEST_F(Calibrate, RefusesADoubtfulFileAndLeavesItAlone) {
  const std::string wider = replaced(fixture(), "image_width = 160", "image_width = 161");
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {replaced(fixture(), "format = 1", "format = 2"), "newer"},
           {wider, "must equal `image_width`"},
           {replaced(wider, "image_size = [160", "image_size = [161"), "161 x 160"},
           {replaced(fixture(), "[220, 5.5]", "[220, -1]"), "above 0"},
           {replaced(fixture(), "[220, 5.5]", "[2, 5.5]"), "rising"},
           {replaced(fixture(), "-0.125", "nan"), "offset_px"},
           {text_of(plan_), "not a calibration"}}) {
    dir_.write("camera.toml", text);
    expect_refusal({"calibrate", "noise", frames_, "--out", out_}, 2, cause);
    EXPECT_EQ(text_of(out_), text);
  }
  dir_.write("camera.toml", fixture());
  expect_refusal({"record", plan_, frames_, "--calibration", out_, "--kb", out_}, 2, "an input");
  expect_refusal({"calibrate", "noise", frames_, "--out", first_}, 2, "an input");
}

TEST_F(Calibrate, NoiseKeepsTheOtherSectionsAndGivesOneImageTheRightU) {
  dir_.write("camera.toml", fixture());
  run_json({"calibrate", "noise", frames_, "--out", out_});
  EXPECT_THAT(text_of(out_), testing::EndsWith(fixture().substr(fixture().find("[grid]"))));

  write_plan("trials = 1000");
  const std::string series = simulate(
      "series", {"--size", "160", "160", "--radius", "40.25", "--frames", "400", "--seed", "7"});
  const auto results = run_json({"measure", plan_, series, "--calibration", out_});
  std::vector<double> values;
  for (const auto& result : results) values.push_back(result["characteristics"][0]["value"]);
  EXPECT_EQ(results.at(0)["noise"]["source"], "calibration");
  const double predicted = results[0]["characteristics"][0]["u_repeat"];
  EXPECT_NEAR(figure("u from a noise calibration over the scatter",
                     predicted / std::sqrt(sample_variance(values))),
              1, 0.12);
}

TEST_F(Calibrate, NoisePoolsScenesThatShowDifferentDepths) {
  // The two darker scenes show 8 and 10 of the 12 bits.
  std::filesystem::create_directory(dir_ / "levels");
  for (const std::string grey : {"10", "57", "120", "220"}) {
    simulate("levels/" + grey,
             {"--bits", "12", "--light", grey, "--dark", grey, "--frames", "2", "--seed", grey});
  }
  const auto summary =
      run_json({"calibrate", "noise", dir_ / "levels", "--black", "0", "--out", out_}).at(0);
  const double per_grey = 16 * 4095 / 255.0;  // the 12 bits are stored high in 16
  EXPECT_EQ(summary["bits"], 12);
  EXPECT_EQ(summary["knots"].size(), 4);
  EXPECT_NEAR(summary["slope"].get<double>() / (0.02 * per_grey), 1, 0.03);
  EXPECT_NEAR(summary["dark_noise"].get<double>() / per_grey, 1, 0.03);
  expect_refusal({"calibrate", "noise", dir_ / "levels", frames_, "--out", out_}, 1, "160 x 160");
  expect_refusal({"calibrate", "noise", first_, "--out", out_}, 1, "two or more");
}

TEST_F(Calibrate, EdgeMakesTheCertifiedSizeComeOut) {
  write_plan("");
  const auto summary = run_json(edge({frames_, "--certified", "80.1"})).at(0);
  EXPECT_NEAR(summary["offset_px"], 0.2, 0.01);  // the dark disc looks 0.4 px too large
  const auto size = run_json({"measure", plan_, first_, "--calibration", out_}).at(0);
  EXPECT_NEAR(size["characteristics"][0]["value"], 80.1, 0.02);
}

TEST_F(Calibrate, EdgeCoversAChangeOfOverexposure) {
  write_plan("");
  const auto lit = [&](const std::string& grey) {
    return simulate(grey + ".png", {"--size", "160", "160", "--radius", "40", "--light", grey});
  };
  for (const auto& [then, now] : {std::pair{"280", "500"}, {"350", "600"}, {"400", "270"}}) {
    run_json(edge({lit(then), "--certified", "80"}));
    const auto size =
        run_json({"measure", plan_, lit(now), "--calibration", out_}).at(0)["characteristics"][0];
    EXPECT_NEAR(size["value"], 80, size["U"]) << then << " to " << now;
  }
}

TEST_F(Calibrate, AnEdgeOlderThanTheGridWarnsAndWidensU) {
  write_plan("");
  const auto bent = [&](const std::string& scene, Arguments more) {
    std::string file = dir_ / (scene + ".png");
    more.insert(more.begin(), {"simulate", scene, "--size", "160", "160", "--distortion", "-0.03",
                               "--out", file});
    run_json(more);
    return file;
  };
  const std::string disc = bent("disc", {"--radius", "55"});
  const Arguments calibrate = edge({disc, "--certified", "110"});
  run_json(calibrate);
  dir_.write("camera.toml", replaced(text_of(out_), "date = \"2", "date = \"1"));
  const auto grid = run_json(
      {"calibrate", "grid", bent("grid", {"--pitch", "16"}), "--pitch-um", "16", "--out", out_});
  EXPECT_THAT(grid.at(0)["warnings"].dump(), HasSubstr("`calibrate edge` again"));
  const auto stale = run_json({"measure", plan_, disc, "--calibration", out_}).at(0);
  EXPECT_THAT(stale["warnings"].dump(), HasSubstr("older than the grid"));
  EXPECT_NEAR(stale["characteristics"][0]["value"], 110, stale["characteristics"][0]["U"]);

  run_json(calibrate);
  const auto fresh = run_json({"measure", plan_, disc, "--calibration", out_}).at(0);
  EXPECT_THAT(fresh["warnings"], testing::IsEmpty());
  EXPECT_LT(fresh["characteristics"][0]["U"], 0.1);
}

TEST_F(Calibrate, EdgeRefusesWhatCannotShowTheOffset) {
  write_plan("");
  expect_refusal(edge({first_}), 2, "certified value");
  expect_refusal(edge({first_, "--certified", "8.05"}), 1, "plausible");
  expect_refusal(edge({first_, "--certified", "80", "--characteristic", "x"}), 2, "cancels");
  expect_refusal(edge({first_, "--reference", dir_.write("a.csv", "id,d\nother,80\n")}), 2,
                 "no value for the image");
  expect_refusal(edge({first_, "--reference", dir_.write("a.csv", "id,d\nframe-00001,80,5\n")}), 2,
                 "line 2");
  write_plan("unit = 'um'\nscale = {pixel_size_um = 1}");
  expect_refusal(edge({frames_, "--certified", "80.5", "--fit-scale"}), 1, "cannot tell");
  EXPECT_FALSE(std::filesystem::exists(out_));
}

TEST_F(Calibrate, EdgeFitsTheScaleFromASpreadsheetOfWarmParts) {
  // 2.05 µm a pixel, an offset of 0.1 px, and parts that are 0.1 % larger than at 20 °C.
  write_plan(
      "unit = 'um'\nscale = {pixel_size_um = 2}\n"
      "thermal = {alpha_per_k = 100e-6, temperature_c = 30}");
  const std::string small = simulate("007.png", {"--size", "160", "160", "--radius", "20"});
  const std::string table = dir_.write(
      "sizes.csv",
      "\xEF\xBB\xBFimage;\"a;b\";d\r\n7;;81,5085\r\n\"frame-00001.png\";; 164,4505\r\n;;");
  const auto summary = run_json(edge({small, first_, "--reference", table, "--fit-scale"})).at(0);
  EXPECT_NEAR(summary["pixel_size_um"], 2.05, 0.001);
  EXPECT_NEAR(summary["pixel_size_um"], 2.05, 2 * summary["u_pixel_size_um"].get<double>());
  EXPECT_NEAR(summary["offset_px"], 0.1, 0.02);
}

using CalibrateOutsideData = OutsideData;

TEST_F(CalibrateOutsideData, FindsTheCamerasPublishedNoise) {
  const TempDir dir;
  const auto summary =
      run_json({"calibrate", "noise", outside_data_dir() / "camera-noise", "--out", dir / "c.toml"})
          .at(0);
  EXPECT_NEAR(figure("noise slope", summary["slope"]), 0.28, 0.03 * 0.28);
}

// As examples/washers/run.
TEST_F(CalibrateOutsideData, EightWashersCalibrateForTheOthers) {
  const TempDir dir;
  const std::filesystem::path data = outside_data_dir() / "washers";
  const std::string plan = source_dir() / "examples/washers/plan.toml";
  const std::string cmm = replaced(replaced(text_of(data / "cmm.csv"), "d_in", "inner diameter"),
                                   "d_out", "outer diameter");
  Arguments calibrate{"calibrate", "edge",  plan,          "--reference", dir.write("cmm.csv", cmm),
                      "--u",       "0.001", "--fit-scale", "--out",       dir / "c.toml"};
  Arguments measure{"measure", plan, "--calibration", dir / "c.toml"};
  std::vector<std::array<double, 2>> truths;  // outer, inner
  std::istringstream rows(cmm.substr(cmm.find('\n')));
  for (int washer = 1; washer <= 25; ++washer) {
    std::array<double, 11> cells{};
    for (double& cell : cells) (rows >> cell).ignore();
    (washer <= 8 ? calibrate : measure).push_back(data / fmt::format("{:04}.png", washer));
    if (washer > 8) truths.push_back({cells[5], cells[1]});
  }
  figure("washers' edge offset, px", run_json(calibrate).at(0)["offset_px"]);
  const auto results = run_json(measure);
  ASSERT_EQ(results.size(), 17);
  for (const std::size_t side : {0, 1}) {
    int inside = 0;
    std::vector<double> widths_um;
    for (std::size_t i = 0; i < results.size(); ++i) {
      const auto& size = results[i]["characteristics"][side];
      if (size["interval"][0] <= truths[i][side] && truths[i][side] <= size["interval"][1])
        ++inside;
      widths_um.push_back(1000 * size["U"].get<double>());
    }
    const std::string name = results[0]["characteristics"][side]["name"];
    // A true 95 % interval holds fewer than 14 of 17 once in a hundred times.
    EXPECT_GE(figure(name + "s of 17 inside", inside), 14);
    EXPECT_LE(figure(name + ", median U in µm", median(widths_um)), 20);
  }
}

}  // namespace
}  // namespace sigmaray::test
