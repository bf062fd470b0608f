#include "budget/model_tokens.h"

#include <array>
#include <charconv>
#include <optional>

#include "core/error.h"
#include "core/text.h"

namespace sigmaray {
namespace {

struct Spelling {
  std::string_view typed;
  std::string_view meant;
};

constexpr auto kSpellings = std::to_array<Spelling>({{"**", "^"},
                                                     {"<=", "<="},
                                                     {">=", ">="},
                                                     {"==", "=="},
                                                     {"!=", "!="},
                                                     {"&&", "&&"},
                                                     {"||", "||"},
                                                     {"·", "*"},
                                                     {"⋅", "*"},
                                                     {"×", "*"},
                                                     {"÷", "/"},
                                                     {" ", ""},
                                                     {"\t", ""},
                                                     {"\n", ""}});

std::optional<Spelling> spelling_at(std::string_view text) {
  if (const std::size_t dash = leading_dash(text)) return Spelling{text.substr(0, dash), "-"};
  for (const Spelling& spelling : kSpellings) {
    if (text.starts_with(spelling.typed)) return spelling;
  }
  return std::nullopt;
}

std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  for (; length < text.size() && !spelling_at(text.substr(length)); ++length) {
    const auto c = static_cast<unsigned char>(text[length]);
    const bool letter = c >= 0x80 || c == '_' || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
    if (!letter && (length == 0 || !is_digit(text[length]))) break;
  }
  return length;
}

ModelWord number_at(std::string_view text) {
  ModelWord word{ModelWord::Kind::kNumber};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), word.number);
  if (error != std::errc()) throw SettingsError("has no usable number at {}", in_quotes(text));
  word.text.assign(text.data(), end);
  const std::string_view rest = text.substr(word.text.size());
  if (rest.size() > 1 && rest[0] == ',' && is_digit(rest[1])) {
    throw SettingsError(
        "has a comma between digits in \"{}{}\"; write a decimal point, or a space after a comma "
        "that separates arguments",
        word.text, rest.substr(0, rest.find_first_not_of("0123456789", 1)));
  }
  return word;
}

}  // namespace

std::vector<ModelWord> split_model(std::string_view typed) {
  const std::string plain = with_plain_spaces(typed);
  std::string_view model = plain;
  std::vector<ModelWord> words;
  while (!model.empty()) {
    if (const auto spelling = spelling_at(model)) {
      if (!spelling->meant.empty()) words.push_back({.text = std::string(spelling->meant)});
      model.remove_prefix(spelling->typed.size());
      continue;
    }
    if (const std::size_t length = name_length(model); length > 0) {
      words.push_back({ModelWord::Kind::kName, std::string(model.substr(0, length))});
    } else if (is_digit(model[0]) || model[0] == '.') {
      words.push_back(number_at(model));
    } else if (is_one_of(model[0], "+-*/^(),<>?:")) {
      words.push_back({.text = std::string(1, model[0])});
    } else if (model[0] == '=') {
      throw SettingsError("cannot assign with \"=\"; write only the equation's right-hand side");
    } else {
      throw SettingsError("cannot contain {}", in_quotes(model.substr(0, 1)));
    }
    model.remove_prefix(words.back().text.size());
  }
  return words;
}

bool is_model_name(std::string_view name) {
  return !name.empty() && name_length(name) == name.size();
}

}  // namespace sigmaray
