// Finds lost and repeated frames from the ids that a camera gives them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>
#include <utility>

namespace sigmaray::aravis {

// For one connection. Ids rise by one; those of 16 bits wrap from 65535 to 1.
class FrameIds {
 public:
  // An incomplete frame's id may be stale, so it only explains one id of the next gap.
  void incomplete() { ++incomplete_; }

  // How many frames were lost before this one; nothing for a duplicate.
  std::optional<std::uint64_t> complete(std::uint64_t id, std::uint64_t timestamp) {
    const std::pair frame{id, timestamp};
    if (std::ranges::find(recent_, frame) != recent_.end()) return std::nullopt;
    const std::uint64_t missing = recent_.empty() ? 0 : gap(recent_.back().first, id);
    recent_.push_back(frame);
    if (recent_.size() > kRemembered) recent_.pop_front();
    return missing - std::min(missing, std::exchange(incomplete_, 0));
  }

 private:
  static constexpr std::size_t kRemembered = 16;
  static constexpr std::uint64_t kLastShortId = 65535;

  // A step back that is no wrap means that the camera counts afresh.
  static std::uint64_t gap(std::uint64_t from, std::uint64_t to) {
    if (to > from) return to - from - 1;
    const bool wrapped = from <= kLastShortId && to > 0 && from - to > kLastShortId / 2;
    return wrapped ? kLastShortId - from + to - 1 : 0;
  }

  std::deque<std::pair<std::uint64_t, std::uint64_t>> recent_;
  std::uint64_t incomplete_ = 0;
};

}  // namespace sigmaray::aravis
