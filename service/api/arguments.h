// A request's named values, from its query and, where it has no other use, its JSON body.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "service/http/server.h"

namespace sigmaray {

// All members throw SettingsError naming the argument and the rule.
class Arguments {
 public:
  Arguments(const Request& request, bool from_body, const std::vector<std::string_view>& known);

  std::optional<std::string> text(const std::string& name) const;
  std::optional<double> real(const std::string& name, double lowest, double highest) const;
  std::optional<int> whole(const std::string& name, int lowest, int highest) const;
  std::optional<bool> flag(const std::string& name) const;

 private:
  std::map<std::string, std::string> values_;
};

}  // namespace sigmaray
