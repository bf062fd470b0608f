// A result in the structs of sigmaray.h.
#pragma once

#include <sigmaray/sigmaray.h>

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "inspection/result.h"

namespace sigmaray {

// Owns the texts that its structs point to.
class HostResult {
 public:
  explicit HostResult(const Result& result);
  HostResult(const HostResult&) = delete;
  HostResult& operator=(const HostResult&) = delete;

  const sigmaray_summary& summary() const { return summary_; }
  sigmaray_verdict verdict() const { return verdict_; }
  // Throws ArgumentError past the last.
  const sigmaray_characteristic& characteristic(std::size_t index) const;

 private:
  const char* keep(std::string_view text) { return texts_.emplace_back(text).c_str(); }
  sigmaray_characteristic convert(const CharacteristicResult& characteristic, Unit unit);

  sigmaray_verdict verdict_;
  std::deque<std::string> texts_;  // which never moves them
  std::vector<const char*> warnings_;
  std::vector<sigmaray_characteristic> characteristics_;
  sigmaray_summary summary_{};
};

}  // namespace sigmaray
