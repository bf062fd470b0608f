// A `gamma` in a settings file: a number, or "srgb".
#pragma once

#include <fmt/core.h>
#include <string>

#include "core/formats/toml.h"
#include "core/transfer.h"

namespace sigmaray {

inline Transfer read_transfer(const TomlValue& value) {
  if (!value.is_text()) return {value.real(0.25, 4)};
  value.choice({"srgb"});
  return Transfer::of_srgb();
}

inline std::string format_transfer(Transfer transfer) {
  return transfer.srgb ? "\"srgb\"" : fmt::format("{:.10g}", transfer.gamma);
}

}  // namespace sigmaray
