// The functions of one argument that a model is built from, with their first two derivatives.
//
// Assumes: angles in radians.
// Valid: in each function's domain. Outside it the value is not finite, nor are the derivatives at
//   a kink or a jump.
// Source: closed forms; the test suite Budget compares differences.
#pragma once

#include <span>
#include <string_view>

namespace sigmaray {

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
