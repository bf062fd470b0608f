// Builds JSON for output. Members keep their order, and numbers their full precision.
#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/vec2.h"

namespace sigmaray {

// An empty optional and a number that is not finite are null. An object leaves a null member out,
// so that what is unknown has no key at all.
//
//   Json::object({{"name", name}, {"interval", Json::array({lower, upper})}}).dump()
class Json {
 public:
  using Member = std::pair<std::string_view, Json>;

  // NOLINTBEGIN(google-explicit-constructor): values convert, so that objects read like JSON.
  Json();
  Json(double number);
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(Vec2 point) : Json(array({point.x, point.y})) {}

  template <std::integral T>
  Json(T number) : Json() {
    if constexpr (std::same_as<T, bool>) {
      assign_bool(number);
    } else if constexpr (std::signed_integral<T>) {
      assign_signed(number);
    } else {
      assign_unsigned(number);
    }
  }

  template <typename T>
  Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json()) {}

  template <typename T>
  Json(const std::vector<T>& items) : Json(array()) {
    for (const T& item : items) push(item);
  }
  template <typename T>
  Json(const std::map<std::string, T>& members) : Json(object()) {
    for (const auto& [key, value] : members) set(key, value);
  }
  // NOLINTEND(google-explicit-constructor)

  Json(const Json& other);
  Json(Json&& other) noexcept;
  Json& operator=(const Json& other);
  Json& operator=(Json&& other) noexcept;
  ~Json();

  static Json object(std::initializer_list<Member> members = {});
  static Json array(std::initializer_list<Json> items = {});
  // An array of `convert(item, context...)` for each of the items.
  static Json array_of(const auto& items, const auto& convert, const auto&... context) {
    Json list = array();
    for (const auto& item : items) list.push(convert(item, context...));
    return list;
  }

  // On an object, adds or replaces a member; on an array, appends. A null becomes either.
  Json& set(std::string_view key, Json value);
  Json& push(Json value);

  // One line, without a line end. Bytes that are not UTF-8 become U+FFFD.
  std::string dump() const;

 private:
  struct Value;  // hides nlohmann/json, which is slow to compile

  void assign_bool(bool flag);
  void assign_signed(std::int64_t number);
  void assign_unsigned(std::uint64_t number);

  std::unique_ptr<Value> value_;
};

}  // namespace sigmaray
