#include "core/diagnostics.h"

#include <gtest/gtest.h>

#include <regex>
#include <set>

#include "core/files.h"
#include "core/formats/json.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

TEST(Diagnostics, TheManualListsEveryCodeAsItIsRaised) {
  const std::string manual = read_file(source_dir() / "docs/diagnostics.md", 1 << 20);
  const std::regex row(R"(\| `([a-z-]+)` \| (\w+) \| (\w+) \| [^|]+\. \| [^|]+\. \|)");
  std::multiset<std::string> listed;
  for (std::sregex_iterator each(manual.begin(), manual.end(), row), end; each != end; ++each) {
    listed.insert(each->format("$1 $2 $3"));
  }
  std::multiset<std::string> raised;
  for (const CodeInfo& info : kDiagnosticCodes) {
    const Diagnostic one(DiagnosticCode::named(info.name).value(), "");
    raised.insert(fmt::format("{} {} {}", info.name, name_of(one.severity), one.subject));
  }
  EXPECT_EQ(listed, raised);
}

TEST(Diagnostics, WarningsAreTheTextsOfAllButNotes) {
  Diagnostics all;
  all.add_about("bore", "ambiguous-edge", "{} edges", 2);
  all.add("few-trials", "few");
  all.merge(Diagnostics(all));
  all.accept(std::array{DiagnosticCode("few-trials")});
  EXPECT_EQ(
      with_diagnostics(Json::object(), all).dump(),
      R"({"warnings":["bore: 2 edges"],"diagnostics":[)"
      R"({"code":"ambiguous-edge","severity":"doubt","subject":"bore","text":"bore: 2 edges"},)"
      R"json({"code":"few-trials","severity":"note","subject":"trials","text":"few (accepted by the plan)"}]})json");
}

}  // namespace
}  // namespace sigmaray::test
