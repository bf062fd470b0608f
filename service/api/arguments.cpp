#include "service/api/arguments.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/error.h"
#include "core/text.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMaxBodyBytes = 4096;

}  // namespace

Arguments::Arguments(const Request& request, bool from_body,
                     const std::vector<std::string_view>& known)
    : values_(request.query) {
  if (from_body && !request.body.empty()) {
    if (request.body.size() > kMaxBodyBytes)
      throw SettingsError("the body is longer than {} bytes", kMaxBodyBytes);
    const auto body = nlohmann::json::parse(request.body, nullptr, false);
    if (!body.is_object()) throw SettingsError("the body must be a JSON object");
    for (const auto& [name, value] : body.items()) {
      if (!value.is_null())
        values_[name] = value.is_string() ? value.get<std::string>() : value.dump();
    }
  }
  for (const auto& [name, value] : values_) {
    if (std::ranges::find(known, name) != known.end()) continue;
    if (known.empty())
      throw SettingsError("{} takes no argument, but got {}", request.path, in_quotes(name));
    throw SettingsError("{} takes no {}, only {}", request.path, in_quotes(name),
                        fmt::join(known, ", "));
  }
}

std::optional<std::string> Arguments::text(const std::string& name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) return std::nullopt;
  return found->second;
}

std::optional<double> Arguments::real(const std::string& name, double lowest,
                                      double highest) const {
  const std::optional<std::string> given = text(name);
  if (!given) return std::nullopt;
  double number = 0;
  const char* end = given->data() + given->size();
  const auto [rest, error] = std::from_chars(given->data(), end, number);
  if (error != std::errc() || rest != end || !(number >= lowest && number <= highest)) {
    throw SettingsError("{} must be a number from {} to {}, not {}", name, lowest, highest,
                        in_quotes(*given));
  }
  return number;
}

std::optional<int> Arguments::whole(const std::string& name, int lowest, int highest) const {
  const std::optional<double> number = real(name, lowest, highest);
  if (!number) return std::nullopt;
  if (*number != std::floor(*number))
    throw SettingsError("{} must be a whole number, not {}", name, *number);
  return static_cast<int>(*number);
}

std::optional<bool> Arguments::flag(const std::string& name) const {
  const std::optional<std::string> given = text(name);
  if (!given) return std::nullopt;
  if (*given != "true" && *given != "false")
    throw SettingsError("{} must be true or false, not {}", name, in_quotes(*given));
  return *given == "true";
}

}  // namespace sigmaray
