// Markup in which text stays text: every string is escaped, and there is no way to add raw markup.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace sigmaray {

// The name of a tag or attribute, which must be known at compile time.
struct HtmlName {
  consteval HtmlName(const char* literal) : text(literal) {}
  std::string_view text;
};

struct HtmlAttribute {
  HtmlAttribute(HtmlName attribute, std::string_view text);
  HtmlAttribute(HtmlName attribute, double coordinate);  // to a tenth

  std::string markup;
};

class Html {
 public:
  Html() = default;
  // Text, which passes through printable().
  Html(std::string_view text);
  Html(const std::string& text) : Html(std::string_view(text)) {}
  Html(const char* text) : Html(std::string_view(text)) {}

  static Html element(HtmlName name, std::initializer_list<HtmlAttribute> attributes,
                      const Html& content);

  Html& operator+=(const Html& more) {
    markup_ += more.markup_;
    return *this;
  }
  bool empty() const { return markup_.empty(); }
  const std::string& markup() const { return markup_; }

 private:
  std::string markup_;
};

inline Html operator+(Html left, const Html& right) { return left += right; }

namespace html {

inline Html tag(HtmlName name, const Html& content) { return Html::element(name, {}, content); }
inline Html tag(HtmlName name, std::string_view classes, const Html& content) {
  return Html::element(name, {{"class", classes}}, content);
}

// Both are empty without content.
Html section(std::string_view heading, const Html& content);
Html bullets(const std::vector<std::string>& items);

// In small print.
Html note(std::string_view text);

class Table {
 public:
  enum class Kind { kText, kNumber };  // numbers stand at the right and are not wrapped
  struct Column {
    std::string heading;
    Kind kind = Kind::kText;
  };

  explicit Table(std::vector<Column> columns) : columns_(std::move(columns)) {}

  // In a row with fewer cells than columns the last one runs on over the rest.
  void add_row(const std::vector<Html>& cells);
  Html html() const;  // empty without rows

 private:
  std::vector<Column> columns_;
  Html rows_;
};

constexpr Table::Kind kNumber = Table::Kind::kNumber;

}  // namespace html
}  // namespace sigmaray
