// The two kinds of failure. A message names the file or field, the value and the rule.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace sigmaray {

class Error : public std::runtime_error {
 public:
  template <typename... Args>
  explicit Error(fmt::format_string<Args...> text, Args&&... args)
      : std::runtime_error(fmt::format(text, std::forward<Args>(args)...)) {}
};

// The call, the plan or another settings file is wrong: exit status 2.
class SettingsError : public Error {
 public:
  using Error::Error;
};

// Something could not be read, measured or stored: exit status 1.
class DataError : public Error {
 public:
  using Error::Error;
};

// Returns what `read` does. A settings file that cannot be read or decoded is a wrong setting.
auto as_settings(const auto& read) {
  try {
    return read();
  } catch (const DataError& error) {
    throw SettingsError("{}", error.what());
  }
}

}  // namespace sigmaray
