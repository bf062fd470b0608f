#include "service/log/log_folder.h"

#include <algorithm>
#include <cerrno>
#include <utility>

#include "core/error.h"
#include "core/files.h"
#include "service/log/log_format.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t kScanBytes = 65536;

void make_folder(const fs::path& folder) {
  std::error_code error;
  if (fs::create_directories(folder, error)) sync_folder(folder / "..");
  if (error) throw DataError("{}: cannot be made a folder: {}", folder.string(), error.message());
}

}  // namespace

LogFolder::LogFolder(fs::path folder) : folder_(std::move(folder)), path_(folder_ / kLogEntries) {
  open();
}

void LogFolder::fail() const {
  throw DataError("{}: cannot be written: {}", path_.string(), last_system_error());
}

void LogFolder::open() {
  make_folder(folder_);
  try {
    const Descriptor& file = file_.emplace(path_, Descriptor::Mode::kCreateReadAppend);
    if (!file.is_open()) fail();
    if (!file.try_lock()) {
      throw DataError("{}: another service is logging there", folder_.string());
    }
    cut_torn_entry(file);
  } catch (const DataError&) {
    file_.reset();
    throw;
  }
  sync_folder(folder_);
}

void LogFolder::cut_torn_entry(const Descriptor& file) const {
  const std::int64_t size = file.size();
  if (size < 0) fail();
  const auto read = [&](std::int64_t from, std::int64_t to) {
    std::string bytes(to - from, '\0');
    if (!file.read_at(from, bytes)) fail();
    return bytes;
  };
  const std::string start = fmt::format("{}{},", kLogEntryStart, kLogFormat);
  const std::string found = read(0, std::min<std::int64_t>(size, std::ssize(start)));
  // A power cut can leave zeros in place of what was being written.
  if (!start.starts_with(found) && found.find_first_not_of('\0') != std::string::npos) {
    throw DataError("{}: is not a result log of format {}", path_.string(), kLogFormat);
  }
  std::int64_t end = size;
  while (end > 0) {
    const std::int64_t from = std::max<std::int64_t>(0, end - kScanBytes);
    const std::size_t last = read(from, end).rfind('\n');
    end = last == std::string::npos ? from : from + static_cast<std::int64_t>(last) + 1;
    if (last != std::string::npos) break;
  }
  if (end < size && !file.truncate(end)) fail();
}

std::string LogFolder::store(std::string_view subfolder, std::string_view extension,
                             std::string_view bytes) {
  const fs::path folder = folder_ / subfolder;
  std::string name = name_for_content(bytes);
  const fs::path file = folder / (name + std::string(extension));
  std::error_code error;
  if (fs::file_size(file, error) == bytes.size() && read_file(file, bytes.size()) == bytes) {
    return name;
  }
  make_folder(folder);
  write_file_atomically(file, bytes);
  sync_folder(folder);
  return name;
}

void LogFolder::append(std::string_view lines) {
  if (!file_ || !file_->is_at(path_)) open();  // it was moved away, or the folder is back
  const std::int64_t size = file_->size();
  if (file_->write_durably(lines)) return;
  const int cause = errno;
  if (!file_->truncate(size)) file_.reset();  // then open() cuts the torn entry
  errno = cause;
  fail();
}

}  // namespace sigmaray
