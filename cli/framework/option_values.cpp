// Option values are read here, as the parser would take 010 for eight and -1 for a huge seed.
#include <charconv>
#include <string_view>

#include "cli/framework/command.h"
#include "core/error.h"

namespace sigmaray {
namespace {

template <typename Number>
Number number_from(const std::string& word, std::string_view expected) {
  const char* end = word.data() + word.size();
  const bool plus = word.starts_with('+') && !word.starts_with("+-");
  Number number{};
  const auto [stop, error] = std::from_chars(word.data() + (plus ? 1 : 0), end, number);
  if (error == std::errc::result_out_of_range) throw SettingsError("{} is out of range", word);
  if (error != std::errc{} || stop != end || !std::isfinite(static_cast<double>(number))) {
    throw SettingsError("'{}' is not {}", word, expected);
  }
  return number;
}

}  // namespace

void parse_value(Words words, std::string& target) { target = words[0]; }

void parse_value(Words words, std::filesystem::path& target) {
  if (words[0].empty()) throw SettingsError("the file name is empty");
  target = words[0];
}

void parse_value(Words words, int& target) {
  target = number_from<int>(words[0], "a whole number");
}

void parse_value(Words words, std::int64_t& target) {
  target = number_from<std::int64_t>(words[0], "a whole number");
}

void parse_value(Words words, std::uint64_t& target) {
  target = number_from<std::uint64_t>(words[0], "a whole number of 0 or more");
}

void parse_value(Words words, double& target) {
  target = number_from<double>(words[0], "a number such as 1.5");
}

void parse_value(Words words, Vec2& target) {
  parse_value(words, target.x);
  parse_value(words.subspan(1), target.y);
}

void add_threads_option(Command& command, int& threads) {
  static constexpr int kMaxThreads = 256;
  const auto store = [&threads](Words words) {
    parse_value(words, threads);
    if (threads < 0 || threads > kMaxThreads)
      throw SettingsError("must be from 0 to {}, not {}", kMaxThreads, threads);
  };
  command.options.push_back(
      {"--threads", "N", "How many to use (0, the default: one a core)", store});
}

}  // namespace sigmaray
