#include "core/formats/json.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace sigmaray {

struct Json::Value {
  nlohmann::ordered_json json;
};

Json::Json() : value_(std::make_unique<Value>()) {}

Json::Json(double number) : Json() {
  if (std::isfinite(number)) value_->json = number;
}

Json::Json(std::string_view text) : Json() { value_->json = std::string(text); }

Json::Json(const Json& other) : value_(std::make_unique<Value>(*other.value_)) {}
Json::Json(Json&& other) noexcept = default;
Json& Json::operator=(const Json& other) { return *this = Json(other); }
Json& Json::operator=(Json&& other) noexcept = default;
Json::~Json() = default;

void Json::assign_bool(bool flag) { value_->json = flag; }
void Json::assign_signed(std::int64_t number) { value_->json = number; }
void Json::assign_unsigned(std::uint64_t number) { value_->json = number; }

Json Json::object(std::initializer_list<Member> members) {
  Json result;
  result.value_->json = nlohmann::ordered_json::object();
  for (const auto& [key, value] : members) result.set(key, value);
  return result;
}

Json Json::array(std::initializer_list<Json> items) {
  Json result;
  result.value_->json = nlohmann::ordered_json::array();
  for (const Json& item : items) result.push(item);
  return result;
}

Json& Json::set(std::string_view key, Json value) {
  nlohmann::ordered_json& json = value_->json;
  if (!value.value_->json.is_null()) {
    json[std::string(key)] = std::move(value.value_->json);
  } else if (json.is_object()) {
    json.erase(std::string(key));
  }
  return *this;
}

Json& Json::push(Json value) {
  value_->json.push_back(std::move(value.value_->json));
  return *this;
}

std::string Json::dump() const {
  return value_->json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

}  // namespace sigmaray
