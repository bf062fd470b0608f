// Predicted over observed scatter on real cameras, as docs/figures.md states it.
#include <gmock/gmock.h>

#include "acquisition/files/image_file.h"
#include "tests/cli/run.h"
#include "tests/support/figure.h"

namespace sigmaray::test {
namespace {

// One ratio for each of the plan's characteristics.
struct StatedScatter {
  std::string series;
  std::size_t first_end;  // the frames up to this one foretell the rest
  std::vector<double> ratios;
  std::vector<double> plain;  // of those frames' own standard deviation
  std::size_t first = 0;
};

class RealScatterOutsideData : public OutsideData {
 protected:
  // Runs the command on the frames from `first` to `end`.
  static nlohmann::json run_on(const std::string& command, const std::string& series,
                               std::size_t first, std::size_t end,
                               const std::vector<std::string>& options) {
    std::vector<std::string> call{command, source_dir() / "examples/repeats" / (series + ".toml"),
                                  "--json"};
    const std::vector<ImageRef> frames = frames_of(series);
    for (std::size_t i = first; i < std::min(end, frames.size()); ++i)
      call.push_back(frames[i].file);
    call.insert(call.end(), options.begin(), options.end());
    const Outcome outcome = run_sigmaray(call);
    EXPECT_EQ(outcome.lines().size(), 1) << outcome.err;
    return outcome.lines().at(0);
  }

  static std::vector<ImageRef> frames_of(const std::string& series) {
    return list_images({outside_data_dir() / "repeats" / series}).images;
  }

  // Other draws move a ratio by 1 %, and a change to the rays moves a rough edge's by a few.
  static void expect_stated(const StatedScatter& stated, const std::vector<std::string>& options) {
    const auto first =
        run_on("verify", stated.series, stated.first, stated.first_end, options)["characteristics"];
    const auto rest =
        run_on("verify", stated.series, stated.first_end, SIZE_MAX, options)["characteristics"];
    ASSERT_EQ(rest.size(), stated.ratios.size());
    for (std::size_t i = 0; i < rest.size(); ++i) {
      const std::string name =
          fmt::format("{} {} {} to {}, {}", stated.series, options[0], stated.first + 1,
                      stated.first_end, rest[i]["name"].get<std::string>());
      const double ratio = figure(name, rest[i].at("ratio"));
      const double plain =
          first[i].at("observed").get<double>() / rest[i].at("observed").get<double>();
      EXPECT_NEAR(ratio / stated.ratios[i], 1, 0.05) << name;
      EXPECT_NEAR(figure(name + ", plain", plain) / stated.plain[i], 1, 0.05) << name;
      EXPECT_GT(ratio, 0.5) << name;
    }
  }
};

TEST_F(RealScatterOutsideData, NoiseFramesForetellTheRestAsTheManualStates) {
  const std::vector<StatedScatter> all{
      {"screws", 28, {0.86, 0.99, 0.89, 0.69, 0.87}, {0.72, 0.88, 0.78, 0.65, 0.80}},
      {"stripes", 40, {1.06, 1.15, 0.87, 0.90, 1.01}, {1.03, 1.09, 0.75, 0.88, 0.93}},
      {"plate", 7, {0.69, 1.13, 1.02, 1.57, 1.11}, {0.61, 0.94, 0.95, 1.20, 1.46}},
      {"arena", 40, {0.70, 0.61, 0.94, 1.02, 0.82, 0.89}, {0.68, 0.58, 0.94, 0.98, 0.79, 0.86}},
      {"poster", 40, {7.13, 1.54, 1.41, 4.41, 2.70}, {5.64, 1.45, 1.14, 3.53, 2.15}},
      {"poster", 60, {1.74, 0.83, 0.96, 1.23, 1.26}, {1.46, 0.82, 0.98, 1.20, 1.21}, 20}};
  for (const StatedScatter& stated : all) {
    const TempDir noise;
    const std::vector<ImageRef> frames = frames_of(stated.series);
    for (std::size_t i = stated.first; i < stated.first_end; ++i)
      std::filesystem::create_symlink(frames[i].file, noise.path() / frames[i].file.filename());
    expect_stated(stated, {"--noise-frames", noise.path()});
  }
}

TEST_F(RealScatterOutsideData, AModelOfTheFirstHalfForetellsTheSecondAsTheManualStates) {
  const std::vector<StatedScatter> all{
      {"screws", 28, {0.87, 1.01, 0.90, 0.70, 0.74}, {0.72, 0.88, 0.78, 0.65, 0.80}},
      {"stripes", 117, {0.97, 1.26, 0.94, 0.87, 0.93}, {1.04, 1.24, 1.01, 0.98, 0.93}},
      {"arena", 100, {0.85, 0.85, 0.82, 0.86, 0.84, 0.89}, {0.82, 0.82, 0.88, 0.90, 0.84, 0.87}},
      {"poster", 150, {4.41, 1.06, 1.28, 2.28, 1.42}, {3.86, 1.06, 1.08, 2.21, 1.40}}};
  for (const StatedScatter& stated : all) {
    const TempDir dir;
    const std::vector<std::string> kb{"--kb", dir / "kb.db"};
    run_on("record", stated.series, 0, stated.first_end / 2, kb);
    run_on("record", stated.series, stated.first_end / 2, stated.first_end, kb);
    ASSERT_EQ(run_sigmaray({"train", kb[0], kb[1], "--type", stated.series}).status, 0);
    expect_stated(stated, kb);
  }
}

}  // namespace
}  // namespace sigmaray::test
