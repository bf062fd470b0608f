// Which files have been measured. It outlasts restarts, and results that their reader deletes.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "service/watch/watched_file.h"

namespace sigmaray {

class WatchLedger {
 public:
  struct Entry {
    FileStamp stamp;
    std::uint64_t checksum = 0;
  };

  // Throws SettingsError if the folder cannot be written or holds a ledger of another format.
  explicit WatchLedger(const std::filesystem::path& folder);

  const Entry* find(const std::string& name) const;
  void add(const std::string& name, const Entry& entry);
  void forget(const std::string& name);
  // Forgets the files that are gone, once they are many.
  void tidy(const std::unordered_set<std::string>& present);
  // Throws DataError; the next call makes up for it.
  void save();

 private:
  std::filesystem::path file_;
  std::unordered_map<std::string, Entry> entries_;
  std::string unsaved_;
  std::size_t appended_ = 0;
  bool rewrite_ = true;
};

}  // namespace sigmaray
