#include "report/html/markup.h"

#include <fmt/core.h>

#include "report/text/printable.h"
#include "report/text/rounding.h"

namespace sigmaray {

HtmlAttribute::HtmlAttribute(HtmlName attribute, std::string_view text)
    : markup(fmt::format(" {}=\"{}\"", attribute.text, Html(text).markup())) {}

HtmlAttribute::HtmlAttribute(HtmlName attribute, double coordinate)
    : HtmlAttribute(attribute, format_decimals(coordinate, 1)) {}

Html::Html(std::string_view text) {
  constexpr std::string_view kSpecial = "&<>\"'";
  constexpr const char* kEntities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  for (const char byte : printable(text)) {
    if (const std::size_t special = kSpecial.find(byte); special != std::string_view::npos) {
      markup_ += kEntities[special];
    } else {
      markup_ += byte;
    }
  }
}

Html Html::element(HtmlName name, std::initializer_list<HtmlAttribute> attributes,
                   const Html& content) {
  Html whole;
  whole.markup_ = fmt::format("<{}", name.text);
  for (const HtmlAttribute& attribute : attributes) whole.markup_ += attribute.markup;
  whole.markup_ += name.text == "img" ? "/>" : fmt::format(">{}</{}>", content.markup_, name.text);
  if (name.text == "tr" || name.text == "section") whole.markup_ += '\n';
  return whole;
}

namespace html {

Html section(std::string_view heading, const Html& content) {
  return content.empty() ? content : tag("section", tag("h2", heading) + content);
}

Html bullets(const std::vector<std::string>& items) {
  Html list;
  for (const std::string& item : items) list += tag("li", item);
  return list.empty() ? list : tag("ul", list);
}

Html note(std::string_view text) { return tag("p", "note", text); }

void Table::add_row(const std::vector<Html>& cells) {
  Html row;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (i + 1 == cells.size() && cells.size() < columns_.size()) {
      row += Html::element("td", {{"colspan", std::to_string(columns_.size() - i)}}, cells[i]);
    } else {
      row += columns_.at(i).kind == kNumber ? tag("td", "n", cells[i]) : tag("td", cells[i]);
    }
  }
  rows_ += tag("tr", row);
}

Html Table::html() const {
  if (rows_.empty()) return {};
  Html headings;
  for (const auto& [heading, kind] : columns_) {
    headings += kind == kNumber ? tag("th", "n", heading) : tag("th", heading);
  }
  return tag("table", tag("thead", tag("tr", headings)) + tag("tbody", rows_));
}

}  // namespace html
}  // namespace sigmaray
