#include "exchange/qif_node.h"

#include <cmath>
#include <string>

#include "exchange/fields.h"
#include "report/text/printable.h"

namespace sigmaray {
namespace {

// XML cannot hold most control characters, U+FFFE or U+FFFF, not even escaped.
std::string xml_text(std::string_view text) {
  std::string legal = printable(text);
  for (const char* banned : {"\uFFFE", "\uFFFF"}) {
    for (auto at = legal.find(banned); at != std::string::npos; at = legal.find(banned, at))
      legal.replace(at, 3, "\uFFFD");
  }
  return legal;
}

}  // namespace

QifNode QifNode::add(std::string_view name) const {
  return QifNode(pugi::xml_node(node_).append_child(std::string(name).c_str()));
}

QifNode QifNode::text(std::string_view name, std::string_view value) const {
  const QifNode child = add(name);
  child.node_.text().set(xml_text(value).c_str());
  return child;
}

QifNode QifNode::number(std::string_view name, double value) const {
  return text(name, plain_decimal(value));
}

QifNode QifNode::vector(std::string_view name, Vec2 value, double z) const {
  return text(name, plain_decimal(value.x) + ' ' + plain_decimal(value.y) + ' ' + plain_decimal(z));
}

QifNode QifNode::reference(std::string_view name, QifId id) const {
  return text(name, std::to_string(id));
}

void QifNode::references(std::string_view name, const std::vector<QifId>& ids) const {
  if (ids.empty()) return;
  const QifNode list = add(name).set("n", std::to_string(ids.size()));
  for (const QifId id : ids) list.reference("Id", id);
}

QifNode QifNode::item(const char* list, std::string_view name) const {
  if (node_.child(list).empty()) add(list).set("n", "0");
  const pugi::xml_node items = node_.child(list);
  items.attribute("n").set_value(items.attribute("n").as_uint() + 1);
  return QifNode(items).add(name);
}

void QifNode::note(std::string_view name, std::string_view value) const {
  if (!value.empty()) item("Attributes", "AttributeStr").set("name", name).set("value", value);
}

void QifNode::note(std::string_view name, double value) const {
  if (!std::isfinite(value)) return;
  item("Attributes", "AttributeD1").set("name", name).set("value", plain_decimal(value));
}

QifNode QifNode::set(const char* name, std::string_view value) const {
  pugi::xml_node(node_).append_attribute(name).set_value(xml_text(value).c_str());
  return *this;
}

QifNode QifNode::with_id(QifId id) const { return set("id", std::to_string(id)); }

}  // namespace sigmaray
