#pragma once

#include <gtest/gtest.h>

#include <cstdio>
#include <string>
#include <vector>

namespace sigmaray::test {

using Words = std::vector<std::string>;

// Returns the standard output of a program, which must succeed.
inline std::string run(const Words& words) {
  std::string command;
  for (const std::string& word : words) command += "'" + word + "' ";
  std::FILE* pipe = popen(command.c_str(), "r");
  std::string out;
  for (int c = std::fgetc(pipe); c != EOF; c = std::fgetc(pipe)) out += static_cast<char>(c);
  EXPECT_EQ(pclose(pipe), 0) << command;
  return out;
}

}  // namespace sigmaray::test
