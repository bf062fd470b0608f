#include "service/watch/watch_ledger.h"

#include <cerrno>
#include <fstream>

#include "core/error.h"
#include "core/files.h"
#include "service/system/system_calls.h"

namespace sigmaray {
namespace {

constexpr std::string_view kHeading = "sigmaray watch 1";
constexpr std::size_t kSpareEntries = 10'000;

// A slash ends the name, as no name can hold one. A later line replaces an earlier one.
std::string line_of(const std::string& name, const WatchLedger::Entry& entry) {
  const FileStamp& stamp = entry.stamp;
  return fmt::format("{} {} {} {} {} {}/\n", stamp.bytes, stamp.modified_ns, stamp.changed_ns,
                     stamp.inode, entry.checksum, name);
}

}  // namespace

WatchLedger::WatchLedger(const std::filesystem::path& folder) : file_(folder / ".sigmaray-watch") {
  std::ifstream stream(file_, std::ios::binary);
  if (!stream && errno != ENOENT) {
    throw SettingsError("{}: cannot be read: {}", file_.string(), last_system_error());
  }
  std::string text;
  if (std::getline(stream, text) && text != kHeading) {
    throw SettingsError("{}: is damaged or from a newer Sigmaray; update, or remove it",
                        file_.string());
  }
  Entry entry;
  FileStamp& stamp = entry.stamp;
  while (stream >> stamp.bytes >> stamp.modified_ns >> stamp.changed_ns >> stamp.inode >>
             entry.checksum &&
         std::getline(stream.ignore(), text, '/') && !stream.eof()) {
    entries_[text] = entry;
  }
  try {
    save();
  } catch (const DataError& error) {
    throw SettingsError("the results need a folder that can be written: {}", error.what());
  }
}

const WatchLedger::Entry* WatchLedger::find(const std::string& name) const {
  const auto found = entries_.find(name);
  return found == entries_.end() ? nullptr : &found->second;
}

void WatchLedger::add(const std::string& name, const Entry& entry) {
  entries_[name] = entry;
  rewrite_ |= ++appended_ > entries_.size() + kSpareEntries;
  if (!rewrite_) unsaved_ += line_of(name, entry);
}

// The old line can stay on disk: it does not match the file that has replaced its own.
void WatchLedger::forget(const std::string& name) { entries_.erase(name); }

void WatchLedger::tidy(const std::unordered_set<std::string>& present) {
  // A share that is not mounted looks like an empty folder.
  if (present.empty() || entries_.size() < 2 * present.size() + kSpareEntries) return;
  std::erase_if(entries_, [&](const auto& entry) { return !present.contains(entry.first); });
  rewrite_ = true;
}

void WatchLedger::save() {
  if (!rewrite_ && !unsaved_.empty()) {
    rewrite_ = !Descriptor(file_, Descriptor::Mode::kAppend).write_durably(unsaved_);
  }
  unsaved_.clear();
  if (!rewrite_) return;
  std::string text = fmt::format("{}\n", kHeading);
  for (const auto& [name, entry] : entries_) text += line_of(name, entry);
  write_file_atomically(file_, text);
  sync_folder(file_.parent_path());
  appended_ = 0;
  rewrite_ = false;
}

}  // namespace sigmaray
