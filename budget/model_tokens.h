// Splits a model equation into names, numbers and operators.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sigmaray {

struct ModelWord {
  enum class Kind { kName, kNumber, kOperator };
  Kind kind = Kind::kOperator;
  std::string text;  // an operator in muParser's spelling
  double number = 0;
};

// Throws SettingsError for a decimal comma, an assignment and characters without a meaning.
std::vector<ModelWord> split_model(std::string_view typed);

// Letters (also those beyond ASCII), digits and "_", with no digit first.
bool is_model_name(std::string_view name);

}  // namespace sigmaray
