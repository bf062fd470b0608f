#include <fmt/core.h>

#include "core/files.h"
#include "tests/cli/disc_frames.h"

namespace sigmaray::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class HtmlReports : public DiscFrames {
 protected:
  using Call = std::vector<std::string>;

  // Each of the five commands, with an awkward name in its file.
  std::vector<Call> calls() const {
    const std::string name = R"('=1+1 <b> & "Ø"')";
    const std::string named = fmt::format(
        "[[element]]\nname = {0}\nkind = 'circle'\ncenter = [80, 80]\nradius = 40\n"
        "[[characteristic]]\nname = {0}\nkind = 'diameter'\nof = [{0}]\n"
        "nominal = 80.5\ntolerance = [-0.5, 0.5]\n",
        name);
    const std::string plan = dir_.write("named.toml", named);
    const std::string points = dir_.write(
        "points.csv", fmt::format("element,x,y,u\n{0},40,0,0.1\n{0},0,40,0.1\n{0},-40,0,0.1\n",
                                  R"("=1+1 <b> & ""Ø""")"));
    const auto example = [&](const char* file, const std::string& first_line) {
      return dir_.write(std::filesystem::path(file).filename().string(),
                        first_line + "\n" + text_of(source_dir() / file));
    };
    return {{"measure", plan, first_},
            {"measure", plan, frames_},
            {"verify", plan, frames_},
            {"points", plan, points},
            {"predict", example("examples/predict/bore-diameter.toml", "# " + name)},
            {"budget", dir_.write("budget.toml", "title = " + name +
                                                     "\nmodel = 'a'\ntrials = 10000\n[[input]]\n"
                                                     "name = 'a'\nvalue = 1\nu = 0.1\n")}};
  }

  static std::string text_of(const std::filesystem::path& file) { return read_file(file, 1 << 24); }
  static Outcome run_to(Call call, const std::string& file) {
    call.insert(call.end(), {"--html", file});
    return run_sigmaray(call);
  }

  std::string report_ = dir_ / "report.html";
};

TEST_F(HtmlReports, AreSelfContainedAndKeepNamesAsText) {
  for (const Call& call : calls()) {
    SCOPED_TRACE(call[0]);
    std::filesystem::remove(report_);
    const Outcome outcome = run_to(call, report_);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    const std::string page = text_of(report_);
    for (const char* wanted : {"=1+1 &lt;b&gt; &amp; &quot;Ø&quot;", "seed 1", " UTC", "Coverage",
                               "What U leaves out", "<svg"}) {
      EXPECT_TRUE(page.find(wanted) != std::string::npos) << wanted;
    }
    for (const char* unwanted : {"1 <b>", "<script", "href=", "url(", "://", "n/a<", "n/a\""}) {
      EXPECT_TRUE(page.find(unwanted) == std::string::npos) << unwanted;
    }
    EXPECT_EQ(page.find("src=\"data:image/jpeg;base64,/9j/") != std::string::npos,
              call[0] == "measure" || call[0] == "verify");
    EXPECT_LT(page.size(), 600'000U);
  }
}

TEST_F(HtmlReports, NeverReplaceAnInput) {
  for (const Call& call : calls()) {
    const std::string input = call.back() == frames_ ? first_ : call.back();
    const std::string before = text_of(input);
    const Outcome outcome = run_to(call, input);
    EXPECT_EQ(outcome.status, 2) << call[0];
    EXPECT_THAT(outcome.err, HasSubstr("is an input"));
    EXPECT_EQ(outcome.out, "");
    EXPECT_TRUE(text_of(input) == before);
  }
  const std::string plot = dir_ / "plot.png";
  EXPECT_THAT(run_to({"verify", plan_, frames_, "--plot", plot}, plot).err,
              HasSubstr("also written"));
}

TEST_F(HtmlReports, ListAnUnreadableImageAndShowTheNext) {
  const std::string broken = dir_.write("broken.png", "no image");
  EXPECT_EQ(run_to({"measure", plan_, broken, first_}, report_).status, 1);
  const std::string page = text_of(report_);
  EXPECT_THAT(page, HasSubstr("1 failed to measure"));
  EXPECT_THAT(page, HasSubstr("No. 2, the first that was read"));
  EXPECT_THAT(page, HasSubstr("<img"));

  EXPECT_EQ(run_to({"measure", plan_, broken}, report_).status, 1);
  EXPECT_THAT(text_of(report_), HasSubstr("Nothing was measured"));
  EXPECT_THAT(text_of(report_), Not(HasSubstr("±")));
}

}  // namespace
}  // namespace sigmaray::test
