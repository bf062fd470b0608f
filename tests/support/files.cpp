#include "tests/support/files.h"

#include <cstdlib>
#include <fstream>
#include <stdexcept>

#include "core/files.h"

namespace sigmaray::test {

std::filesystem::path source_dir() { return SIGMARAY_SOURCE_DIR; }
std::filesystem::path binary_dir() { return SIGMARAY_BINARY_DIR; }
std::filesystem::path outside_data_dir() { return SIGMARAY_OUTSIDE_DATA; }

std::string text_of(const std::filesystem::path& file) {
  return std::filesystem::exists(file) ? read_file(file, 1 << 24) : "";
}

void append(const std::filesystem::path& file, std::string_view bytes) {
  std::ofstream(file, std::ios::binary | std::ios::app) << bytes;
}

void OutsideData::SetUp() {
  if (!std::filesystem::is_directory(outside_data_dir())) {
    GTEST_SKIP() << outside_data_dir() << " is absent";
  }
}

TempDir::TempDir() {
  std::string name = (std::filesystem::temp_directory_path() / "sigmaray-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  path_ = name;
}

TempDir::~TempDir() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TempDir::write(std::string_view name, std::string_view bytes) const {
  std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << bytes;
  return file;
}

}  // namespace sigmaray::test
