#include <fmt/core.h>

#include "knowledgebase/scatter/scatter.h"
#include "knowledgebase/storage/store.h"
#include "tests/cli/trained_kb.h"
#include "tests/knowledgebase/sessions.h"

namespace sigmaray::test {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;
using testing::HasSubstr;

class Kb : public TrainedKb {
 protected:
  json measured(const std::string& file) const { return succeed(measure(file)).lines().at(0); }

  static void expect_refusal(const std::string& file, Arguments arguments,
                             const std::string& cause) {
    const std::string before = bytes_of(file);
    arguments.insert(arguments.begin(), "kb");
    arguments.insert(arguments.end(), {"--kb", file});
    const Outcome outcome = run_sigmaray(arguments);
    EXPECT_EQ(outcome.status, 2) << arguments[1];
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_TRUE(bytes_of(file) == before) << arguments[1];
  }
};

TEST_F(Kb, ListsAndShows) {
  const json type = listed(kb_);
  EXPECT_EQ(type["active_model"], 1);
  EXPECT_EQ(type["sessions"].size(), 2);
  EXPECT_EQ(type["models"][0]["sessions"], json({1, 2}));
  EXPECT_THAT(succeed({"kb", "list", "--kb", kb_}).out, HasSubstr("with model 1"));
  EXPECT_THAT(succeed({"kb", "show", "--kb", kb_}).out, HasSubstr("simulated"));
  EXPECT_EQ(kb(kb_, {"show", "--type", "simulated"}), kb(kb_, {"show", "--model", "1"}));
  EXPECT_EQ(kb(kb_, {"show", "--session", "1"})["frame_names"][0], first_);
  expect_refusal(kb_, {"list", "--type", "lens"}, "\"simulated\"");
  expect_refusal(kb_, {"show", "--session", "3"}, "no session 3");
}

TEST_F(Kb, ActivatesAnyModelOrNone) {
  succeed(train(kb_));
  kb(kb_, {"activate", "--version", "1"});
  EXPECT_EQ(measured(kb_)["model"]["version"], 1);
  EXPECT_EQ(kb(kb_, {"activate", "2"})["previous_model"], 1);
  EXPECT_EQ(measured(kb_)["model"]["version"], 2);
  kb(kb_, {"activate", "--none"});
  EXPECT_THAT(measured(kb_)["warnings"].dump(), HasSubstr("no model"));
  expect_refusal(kb_, {"activate"}, "--model");
  expect_refusal(kb_, {"activate", "3"}, "no model 3");
  Store(kb_, Store::Access::kWrite).add_session(make_session(5, 4));
  expect_refusal(kb_, {"activate", "1"}, "--type");
}

TEST_F(Kb, RemovesOnlyWhatIsNamedAndNeverReusesANumber) {
  expect_refusal(kb_, {"remove"}, "name what");
  expect_refusal(kb_, {"remove", "--session", "1", "--type", "lens"}, "is of type");
  Store(kb_, Store::Access::kWrite).add_session(make_session(5, 4));
  kb(kb_, {"remove", "--type", "lens"});
  succeed(train(kb_));
  EXPECT_THAT(succeed({"kb", "remove", "--kb", kb_, "--model", "2"}).out, HasSubstr("no active"));
  EXPECT_FALSE(listed(kb_).contains("active_model"));
  kb(kb_, {"remove", "--session", "2"});
  EXPECT_THAT(succeed({"kb", "list", "--kb", kb_}).out, HasSubstr("1, 2 (removed)"));
  kb(kb_, {"remove", "--type", "simulated"});
  EXPECT_TRUE(kb(kb_, {"list"})["types"].empty());

  kb(kb_, {"export", export_});
  kb(new_, {"import", export_});
  succeed(record(new_));
  succeed({"record", plan_, dir_ / "other", "--kb", new_});
  succeed(train(new_));
  EXPECT_EQ(listed(new_)["active_model"], 3);
  EXPECT_EQ(listed(new_)["models"][0]["sessions"], json({4, 5}));
}

TEST_F(Kb, AnExportComesBackWholeAndOnce) {
  succeed(train(kb_));
  succeed(record(kb_));
  kb(kb_, {"activate", "1"});
  kb(kb_, {"remove", "--session", "2"});
  kb(kb_, {"export", "--out", export_});
  for (int i = 0; i < 2; ++i) {
    kb(new_, {"import", export_, kb_});
    EXPECT_EQ(listed(new_), listed(kb_));
  }
  EXPECT_EQ(kb(new_, {"show", "--session", "3"}), kb(kb_, {"show", "--session", "3"}));
  EXPECT_EQ(measured(new_).at("characteristics"), measured(kb_).at("characteristics"));

  const std::string whole = bytes_of(export_);
  expect_refusal(kb_, {"export", export_, "--session", "3"}, "--force");
  EXPECT_TRUE(bytes_of(export_) == whole);
  kb(kb_, {"export", export_, "--session", "3", "--force"});
  EXPECT_EQ(listed(export_)["sessions"], json::array({listed(kb_)["sessions"][1]}));
  EXPECT_TRUE(listed(export_)["models"].empty());
}

TEST_F(Kb, ImportRenumbersAndKeepsTheActiveModel) {
  {
    Store target(new_, Store::Access::kCreate);
    target.add_session(make_session(5, 4));
    Model model = Store(kb_, Store::Access::kRead).load_model("simulated", 1);
    model.guard.cautious_ratio += 1;
    target.add_model(model);
  }
  EXPECT_THAT(succeed({"kb", "import", kb_, "--kb", new_}).out, HasSubstr("renumbered to 2"));
  const json type = kb(new_, {"list", "--type", "simulated"})["types"][0];
  EXPECT_EQ(type["active_model"], 1);
  EXPECT_EQ(type["models"][1]["sessions"], json({2, 3}));
  const json again = kb(new_, {"import", kb_})["files"][0]["models"][0];
  EXPECT_EQ(again["added"], false);
  EXPECT_EQ(again["to"], 2);
}

TEST_F(Kb, ABadFileImportsNothing) {
  const std::string whole = bytes_of(kb_);
  std::string changed = whole;
  changed.at(changed.find(first_) + first_.size() + 40) ^= 1;
  for (const std::string& bytes : {whole.substr(0, whole.size() - 1), whole.substr(0, 8192),
                                   std::string(), std::string("a,b\n"), changed}) {
    const Outcome outcome =
        run_sigmaray({"kb", "import", kb_, dir_.write("bad.kb", bytes), "--kb", new_});
    EXPECT_EQ(outcome.status, 2) << bytes.size();
    EXPECT_THAT(outcome.err, HasSubstr("bad.kb"));
    EXPECT_FALSE(fs::exists(new_));
  }
}

TEST_F(Kb, NeverExportsOverItself) {
  fs::create_symlink(kb_, export_);
  expect_refusal(kb_, {"export", export_}, "not be overwritten");
  expect_refusal(kb_, {"import", export_}, "itself");
}

TEST_F(Kb, EverySubcommandLeavesAForeignOrNewerFileAlone) {
  for (const auto& [header_byte, cause] : {std::pair{63, "newer"}, {71, "another program"}}) {
    std::string bytes = bytes_of(kb_);
    ++bytes[header_byte];
    const std::string file = dir_.write("odd.kb", bytes);
    for (const Arguments& call : std::vector<Arguments>{{"list"},
                                                        {"show"},
                                                        {"import", kb_},
                                                        {"export", export_},
                                                        {"remove", "--session", "1"},
                                                        {"activate", "1"}}) {
      expect_refusal(file, call, cause);
    }
    for (const Arguments& call : {record(file), train(file), measure(file)}) {
      EXPECT_EQ(run_sigmaray(call).status, 2) << call[0];
    }
    EXPECT_TRUE(bytes_of(file) == bytes);
  }
}

TEST(KbTable, HasARowForEachRayAndNoFormulas) {
  const TempDir dir;
  Session session = make_session(3, 12);
  session.elements[0].name = "=1+1;@\"x\"";
  for (int i = 0; i < 5; ++i) session.frames[i].observations[0].reset();
  Store(dir / "kb", Store::Access::kCreate).add_session(session);
  std::string s_px = fmt::format("{}", scatter_of(session, 1).rays.at(0).s_px);
  const auto table = [&](std::vector<std::string> call) {
    call.insert(call.end(), {"--kb", dir / "kb", "--out", dir / "rays.CSV"});
    EXPECT_EQ(run_sigmaray(call).status, 0);
    return read_file(dir / "rays.CSV", 1 << 20);
  };
  const std::string commas = table({"kb", "export"});
  EXPECT_EQ(std::ranges::count(commas, '\n'), 4);
  EXPECT_EQ(std::ranges::count(commas, ','), 4 * (5 + kFeatureCount));
  EXPECT_THAT(commas, HasSubstr("\r\nlens,1,\"'=1+1;'@\"\"x\"\"\",0,7,,"));
  EXPECT_THAT(commas, HasSubstr(",1,12," + s_px + ","));
  std::ranges::replace(s_px, '.', ',');
  EXPECT_THAT(table({"kb", "export", "--semicolon"}), HasSubstr(";1;12;" + s_px + ";"));
}

}  // namespace
}  // namespace sigmaray::test
