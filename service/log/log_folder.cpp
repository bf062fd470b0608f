#include "service/log/log_folder.h"

#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "core/files.h"
#include "service/log/log_format.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

constexpr off_t kScanBytes = 65536;

void make_folder(const fs::path& folder) {
  std::error_code error;
  if (fs::create_directories(folder, error)) sync_folder(folder / "..");
  if (error) throw DataError("{}: cannot be made a folder: {}", folder.string(), error.message());
}

bool is_at(const Descriptor& file, const fs::path& path) {
  struct stat held {};
  struct stat named {};
  return fstat(file.get(), &held) == 0 && stat(path.c_str(), &named) == 0 &&
         held.st_ino == named.st_ino && held.st_dev == named.st_dev;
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
    const Descriptor& file = file_.emplace(path_, O_RDWR | O_CREAT | O_APPEND);
    if (!file.is_open()) fail();
    if (flock(file.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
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
  const off_t size = lseek(file.get(), 0, SEEK_END);
  if (size < 0) fail();
  const auto read = [&](off_t from, off_t to) {
    std::string bytes(to - from, '\0');
    if (pread(file.get(), bytes.data(), bytes.size(), from) != to - from) fail();
    return bytes;
  };
  const std::string start = fmt::format("{}{},", kLogEntryStart, kLogFormat);
  const std::string found = read(0, std::min<off_t>(size, std::ssize(start)));
  // A power cut can leave zeros in place of what was being written.
  if (!start.starts_with(found) && found.find_first_not_of('\0') != std::string::npos) {
    throw DataError("{}: is not a result log of format {}", path_.string(), kLogFormat);
  }
  off_t end = size;
  while (end > 0) {
    const off_t from = std::max<off_t>(0, end - kScanBytes);
    const std::size_t last = read(from, end).rfind('\n');
    end = last == std::string::npos ? from : from + static_cast<off_t>(last) + 1;
    if (last != std::string::npos) break;
  }
  if (end < size && ftruncate(file.get(), end) != 0) fail();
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
  if (!file_ || !is_at(*file_, path_)) open();  // it was moved away, or the folder is back
  const off_t size = lseek(file_->get(), 0, SEEK_END);
  if (file_->write_durably(lines)) return;
  const int cause = errno;
  if (ftruncate(file_->get(), size) != 0) file_.reset();  // then open() cuts the torn entry
  errno = cause;
  fail();
}

}  // namespace sigmaray
