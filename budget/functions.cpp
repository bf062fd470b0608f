#include "budget/functions.h"

#include <array>
#include <cmath>
#include <limits>
#include <numbers>

namespace sigmaray {
namespace {

constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

double flat(double x) { return x == 0 ? kUndefined : 0; }
double flat_between_halves(double x) { return flat(x - std::floor(x) - 0.5); }
double truth(bool holds, double x) { return std::isnan(x) ? x : static_cast<double>(holds); }
double sign(double x) { return truth(x > 0, x) - truth(x < 0, x); }
double sine(double x) { return std::sin(x); }
double cosine(double x) { return std::cos(x); }
double exponential(double x) { return std::exp(x); }
double hyperbolic_sine(double x) { return std::sinh(x); }
double hyperbolic_cosine(double x) { return std::cosh(x); }

constexpr ModelFunction natural_logarithm(std::string_view name) {
  return {name, [](double x) { return std::log(x); }, [](double x) { return 1 / x; },
          [](double x) { return -1 / (x * x); }};
}

constexpr auto kFunctions = std::to_array<ModelFunction>({
    {"sqrt", [](double x) { return std::sqrt(x); }, [](double x) { return 0.5 / std::sqrt(x); },
     [](double x) { return -0.25 * std::pow(x, -1.5); }},
    {"abs", [](double x) { return std::abs(x); }, [](double x) { return sign(x) + flat(x); }, flat},
    {"exp", exponential, exponential, exponential},
    natural_logarithm("ln"),
    natural_logarithm("log"),
    {"log10", [](double x) { return std::log10(x); },
     [](double x) { return std::numbers::log10e / x; },
     [](double x) { return -std::numbers::log10e / (x * x); }},
    {"log2", [](double x) { return std::log2(x); },
     [](double x) { return std::numbers::log2e / x; },
     [](double x) { return -std::numbers::log2e / (x * x); }},
    {"sin", sine, cosine, [](double x) { return -sine(x); }},
    {"cos", cosine, [](double x) { return -sine(x); }, [](double x) { return -cosine(x); }},
    {"tan", [](double x) { return std::tan(x); }, [](double x) { return std::pow(cosine(x), -2); },
     [](double x) { return 2 * sine(x) * std::pow(cosine(x), -3); }},
    {"asin", [](double x) { return std::asin(x); },
     [](double x) { return 1 / std::sqrt(1 - x * x); },
     [](double x) { return x * std::pow(1 - x * x, -1.5); }},
    {"acos", [](double x) { return std::acos(x); },
     [](double x) { return -1 / std::sqrt(1 - x * x); },
     [](double x) { return -x * std::pow(1 - x * x, -1.5); }},
    {"atan", [](double x) { return std::atan(x); }, [](double x) { return 1 / (1 + x * x); },
     [](double x) { return -2 * x * std::pow(1 + x * x, -2); }},
    {"sinh", hyperbolic_sine, hyperbolic_cosine, hyperbolic_sine},
    {"cosh", hyperbolic_cosine, hyperbolic_sine, hyperbolic_cosine},
    {"tanh", [](double x) { return std::tanh(x); },
     [](double x) { return std::pow(std::cosh(x), -2); },
     [](double x) { return -2 * std::tanh(x) * std::pow(std::cosh(x), -2); }},
    {"asinh", [](double x) { return std::asinh(x); },
     [](double x) { return 1 / std::sqrt(x * x + 1); },
     [](double x) { return -x * std::pow(x * x + 1, -1.5); }},
    {"acosh", [](double x) { return std::acosh(x); },
     [](double x) { return 1 / std::sqrt(x * x - 1); },
     [](double x) { return -x * std::pow(x * x - 1, -1.5); }},
    {"atanh", [](double x) { return std::atanh(x); }, [](double x) { return 1 / (1 - x * x); },
     [](double x) { return 2 * x * std::pow(1 - x * x, -2); }},
    {"sign", sign, flat, flat},
    {"rint", [](double x) { return std::floor(x + 0.5); }, flat_between_halves,
     flat_between_halves},
    {"<", [](double x) { return truth(x < 0, x); }, flat, flat},
    {">", [](double x) { return truth(x > 0, x); }, flat, flat},
    {"<=", [](double x) { return truth(x <= 0, x); }, flat, flat},
    {">=", [](double x) { return truth(x >= 0, x); }, flat, flat},
    {"==", [](double x) { return truth(x == 0, x); }, flat, flat},
    {"!=", [](double x) { return truth(x != 0, x); }, flat, flat},
});

}  // namespace

std::span<const ModelFunction> model_functions() { return kFunctions; }

}  // namespace sigmaray
