// The functions of one argument that a model is built from.
#pragma once

#include <span>
#include <string_view>

namespace sigmaray {

// The derivatives are not finite at a kink or a jump.
struct ModelFunction {
  using Real = double (*)(double);
  std::string_view name;
  Real value = nullptr;
  Real slope = nullptr;
  Real curvature = nullptr;
};

// Those named like an operator ("<") compare their argument with 0.
std::span<const ModelFunction> model_functions();

}  // namespace sigmaray
