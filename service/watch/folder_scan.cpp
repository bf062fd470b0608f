#include "service/watch/folder_scan.h"

#include <algorithm>

#include "core/error.h"
#include "service/system/system_calls.h"

namespace sigmaray {
namespace {

constexpr std::size_t kFavoured = 32;
// The rest after a pass, as a multiple of the time that it took.
constexpr int kListingRest = 5;
constexpr int kSweepRest = 40;
constexpr std::chrono::seconds kLongestRest{30};  // a share that hung once must not be left alone

}  // namespace

void FolderScan::favour(const std::string& name) {
  std::erase(favoured_, name);
  favoured_.push_back(name);
  if (favoured_.size() > kFavoured) favoured_.pop_front();
}

void FolderScan::list(bool all, const Visit& visit) {
  const auto found = names_in(folder_);
  if (!found) throw DataError("{}: cannot be read: {}", folder_.string(), last_system_error());
  if (all) names_.clear();
  for (const std::string& name : *found) {
    if (name.ends_with(".json") || names_.contains(name) || !is_final_image_name(name)) continue;
    if (const auto stamp = stamp_of(folder_ / name)) {
      names_.insert(name);
      visit(name, *stamp);
    }
  }
}

bool FolderScan::poll(const Visit& visit) {
  const auto stamp = stamp_of(folder_, std::filesystem::file_type::directory);
  if (!stamp) throw DataError("{}: there is no such folder", folder_.string());
  const auto start = Clock::now();
  const bool all = start >= next_sweep_;
  if (all || (*stamp != listed_ && start >= next_listing_)) {
    list(all, visit);
    listed_ = *stamp;
    const auto end = Clock::now();
    const auto rest = (end - start) * (all ? kSweepRest : kListingRest);
    (all ? next_sweep_ : next_listing_) = end + std::min<Clock::duration>(rest, kLongestRest);
  }
  if (all) return true;
  for (const std::string& name : favoured_) {
    if (const auto current = stamp_of(folder_ / name)) visit(name, *current);
  }
  return false;
}

}  // namespace sigmaray
