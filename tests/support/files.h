// Places that tests read from and write to.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace sigmaray::test {

std::filesystem::path source_dir();
std::filesystem::path binary_dir();
std::filesystem::path outside_data_dir();

std::string text_of(const std::filesystem::path& file);  // empty if there is none
void append(const std::filesystem::path& file, std::string_view bytes);

// Base of the suites named *OutsideData, which are skipped where that folder is absent.
class OutsideData : public testing::Test {
 protected:
  void SetUp() override;
};

// A new folder, removed with the object.
class TempDir {
 public:
  TempDir();
  ~TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }
  std::filesystem::path write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

}  // namespace sigmaray::test
