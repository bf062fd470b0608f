#include "knowledgebase/storage/scatter_encoding.h"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <utility>

namespace sigmaray {
namespace {

constexpr std::string_view kValuesPrefix = "values.";
constexpr std::string_view kObservedSdPrefix = "observed.sd.";

auto numbers_of_errors(auto& errors) {
  return std::array{std::pair{"shake_x_px", &errors.shake_x_px},
                    std::pair{"shake_y_px", &errors.shake_y_px},
                    std::pair{"shake_correlation", &errors.shake_correlation},
                    std::pair{"rotation_rad", &errors.rotation_rad},
                    std::pair{"magnification", &errors.magnification},
                    std::pair{"to_bright_px", &errors.to_bright_px}};
}

auto numbers_of_observed(auto& observed) {
  return std::array{std::pair{"sd", &observed.sd}, std::pair{"predicted", &observed.predicted},
                    std::pair{"point_u_px", &observed.point_u_px},
                    std::pair{"freedom", &observed.freedom},
                    std::pair{"correlation", &observed.correlation}};
}

std::string observed_name(std::string_view part, std::string_view key) {
  return fmt::format("observed.{}.{}", part, key);
}

void add_errors(const std::string& prefix, const FrameErrors& errors, Parameters& parameters) {
  for (const auto& [name, value] : numbers_of_errors(errors)) {
    if (*value != 0) parameters[prefix + name] = *value;
  }
  if (errors.turns_about_part) parameters[prefix + "turns_about_part"] = 1;
}

FrameErrors take_errors(const std::string& prefix, Parameters& parameters) {
  FrameErrors errors{.turns_about_part = take_number(parameters, prefix + "turns_about_part") != 0};
  for (const auto& [name, value] : numbers_of_errors(errors))
    *value = take_number(parameters, prefix + name);
  return errors;
}

// As far as they can be read.
std::vector<double> numbers_in(std::string_view text) {
  std::vector<double> numbers;
  while (!text.empty()) {
    double number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc()) break;
    numbers.push_back(number);
    text.remove_prefix(std::min<std::size_t>(text.size(), end - text.data() + 1));
  }
  return numbers;
}

}  // namespace

double take_number(Parameters& parameters, const std::string& name) {
  const auto entry = parameters.extract(name);
  return entry ? entry.mapped() : 0;
}

void add_scatter(const FrameErrors& each_frame, const FrameErrors& drift,
                 const ObservedScatters& observed, Parameters& parameters) {
  add_errors("", each_frame, parameters);
  add_errors("drift.", drift, parameters);
  for (const auto& [key, scatter] : observed) {
    for (const auto& [part, value] : numbers_of_observed(scatter))
      parameters[observed_name(part, key)] = *value;
    if (scatter.restless) parameters[observed_name("restless", key)] = 1;
  }
}

void take_scatter(Parameters& parameters, FrameErrors& each_frame, FrameErrors& drift,
                  ObservedScatters& observed) {
  each_frame = take_errors("", parameters);
  drift = take_errors("drift.", parameters);
  observed.clear();
  for (const auto& [name, value] : parameters) {
    if (name.starts_with(kObservedSdPrefix)) observed[name.substr(kObservedSdPrefix.size())] = {};
  }
  for (auto& [key, scatter] : observed) {
    for (const auto& [part, value] : numbers_of_observed(scatter))
      *value = take_number(parameters, observed_name(part, key));
    scatter.restless = take_number(parameters, observed_name("restless", key)) != 0;
  }
}

std::map<std::string, std::string> settings_of(const std::map<std::string, ValueSeries>& values) {
  std::map<std::string, std::string> settings;
  for (const auto& [key, series] : values) {
    settings[std::string(kValuesPrefix) + key] =
        fmt::format("{} {} {}", series.predicted, series.point_u_px, fmt::join(series.values, " "));
  }
  return settings;
}

std::map<std::string, ValueSeries> take_values(std::map<std::string, std::string>& settings) {
  std::map<std::string, ValueSeries> values;
  std::erase_if(settings, [&](const auto& setting) {
    if (!setting.first.starts_with(kValuesPrefix)) return false;
    if (const std::vector<double> numbers = numbers_in(setting.second); numbers.size() > 2) {
      values[setting.first.substr(kValuesPrefix.size())] = {
          numbers[0], numbers[1], {numbers.begin() + 2, numbers.end()}};
    }
    return true;
  });
  return values;
}

}  // namespace sigmaray
