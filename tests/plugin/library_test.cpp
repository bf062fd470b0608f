// The built library, and the example hosts that load it.
#include <set>
#include <sstream>

#include "core/files.h"
#include "tests/plugin/run.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

std::string library() { return binary_dir() / "lib/libsigmaray.so"; }

void expect_the_pin(const std::string& out) {
  double diameter = 0;
  double expanded = 0;
  ASSERT_EQ(std::sscanf(out.c_str(), "pin diameter: %lf mm, U = %lf", &diameter, &expanded), 2)
      << out;
  EXPECT_NEAR(diameter, 0.805, expanded);
  EXPECT_LT(expanded, 0.005);
  EXPECT_TRUE(out.ends_with("\naccepted\n")) << out;
}

TEST(Library, ExportsTheHeadersFunctionsAndNothingElse) {
  std::set<std::string> declared;
  std::istringstream header(
      read_file(source_dir() / "plugin/include/sigmaray/sigmaray.h", 1 << 20));
  for (std::string line; std::getline(header, line);) {
    if (!line.starts_with("SIGMARAY_API ")) continue;
    line.erase(line.find('('));
    declared.insert(line.substr(line.rfind(' ') + 1));
  }
  std::set<std::string> exported;
  std::istringstream symbols(run({"nm", "-D", "--defined-only", "-j", library()}));
  for (std::string name; symbols >> name;) exported.insert(name);
  EXPECT_TRUE(declared.contains("sigmaray_measure"));
  EXPECT_EQ(exported, declared);
}

TEST(Library, HasASonameAndLoadsNoCameraOrImageLibrary) {
  EXPECT_NE(run({"readelf", "-d", library()}).find("[libsigmaray.so.1]"), std::string::npos);
  const std::string loaded = run({"ldd", library()});
  EXPECT_NE(loaded.find("libsqlite3"), std::string::npos);
  for (const char* name : {"libopencv", "libaravis", "libglib", "libpng", "libtiff", "libjpeg"})
    EXPECT_EQ(loaded.find(name), std::string::npos) << name;
}

TEST(ExampleHost, InC) { expect_the_pin(run({binary_dir() / "tests/plugin_host"})); }

TEST(ExampleHost, InPython) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "Python cannot load a library that is built with a sanitizer";
#endif
  expect_the_pin(run({"/usr/bin/python3", source_dir() / "examples/plugin/host.py", library()}));
}

}  // namespace
}  // namespace sigmaray::test

// glibc never frees its copy of LOCPATH, which the locale test sets.
// NOLINTNEXTLINE(readability-identifier-naming): LeakSanitizer's name
extern "C" [[gnu::visibility("default")]] const char* __lsan_default_suppressions() {
  return "leak:__argz_add_sep";
}
