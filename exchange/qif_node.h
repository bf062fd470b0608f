// Builds QIF's XML: text is made legal, numbers are plain decimals and lists count their items.
#pragma once

#include <cstddef>
#include <pugixml.hpp>
#include <string_view>
#include <vector>

#include "core/vec2.h"

namespace sigmaray {

using QifId = std::size_t;

// A handle on an element. What adds a child returns the child.
class QifNode {
 public:
  explicit QifNode(pugi::xml_node node) : node_(node) {}

  QifNode add(std::string_view name) const;
  QifNode text(std::string_view name, std::string_view value) const;
  QifNode number(std::string_view name, double value) const;
  QifNode vector(std::string_view name, Vec2 value, double z = 0) const;
  QifNode reference(std::string_view name, QifId id) const;
  void references(std::string_view name, const std::vector<QifId>& ids) const;

  // Adds to the child `list`, which is made with its first item, as no list may be empty.
  QifNode item(const char* list, std::string_view name) const;

  // Named values that QIF has no field for. They must come before an element's other children.
  void note(std::string_view name, std::string_view value) const;
  void note(std::string_view name, double value) const;

  // These set an XML attribute and return the element itself.
  QifNode set(const char* name, std::string_view value) const;
  QifNode with_id(QifId id) const;

 private:
  pugi::xml_node node_;
};

}  // namespace sigmaray
