#include "service/system/system_calls.h"

#include <dirent.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <memory>
#include <system_error>

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

constexpr std::array kOpenFlags{O_RDONLY | O_NONBLOCK, O_WRONLY | O_APPEND,
                                O_RDWR | O_CREAT | O_APPEND};

std::int64_t nanoseconds(const timespec& time) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000 +
                                   time.tv_nsec);
}

// These refuse a lease whenever their server has not granted one, writer or no writer.
bool is_on_share(const Descriptor& file) {
  struct statfs system {};
  if (fstatfs(file.get(), &system) != 0) return true;
  const auto type = static_cast<std::uint32_t>(system.f_type);
  return type == NFS_SUPER_MAGIC || type == CIFS_SUPER_MAGIC || type == SMB2_SUPER_MAGIC;
}

}  // namespace

Descriptor::Descriptor(const fs::path& file, Mode mode)
    : number_(open(file.c_str(), kOpenFlags.at(static_cast<std::size_t>(mode)) | O_CLOEXEC, 0666)) {
}

Descriptor::~Descriptor() {
  if (is_open()) close(number_);
}

bool Descriptor::is_at(const fs::path& path) const {
  struct stat held {};
  struct stat named {};
  return fstat(number_, &held) == 0 && stat(path.c_str(), &named) == 0 &&
         held.st_ino == named.st_ino && held.st_dev == named.st_dev;
}

bool Descriptor::try_lock() const {
  return flock(number_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

std::int64_t Descriptor::size() const { return lseek(number_, 0, SEEK_END); }

bool Descriptor::read_at(std::int64_t from, std::string& bytes) const {
  return pread(number_, bytes.data(), bytes.size(), from) == std::ssize(bytes);
}

bool Descriptor::write_durably(std::string_view bytes) const {
  while (is_open() && !bytes.empty()) {
    const ssize_t count = write(number_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  // Some file systems cannot sync, which is no failure.
  return is_open() && (fsync(number_) == 0 || errno == EINVAL);
}

bool Descriptor::truncate(std::int64_t size) const { return ftruncate(number_, size) == 0; }

void sync_folder(const fs::path& folder) {
  Descriptor(folder, Descriptor::Mode::kRead).write_durably({});
}

std::optional<std::vector<std::string>> names_in(const fs::path& folder) {
  const std::unique_ptr<DIR, int (*)(DIR*)> open(opendir(folder.c_str()), closedir);
  if (!open) return std::nullopt;
  for (std::vector<std::string> names;;) {
    errno = 0;
    const dirent* entry = readdir(open.get());
    if (entry == nullptr) return errno == 0 ? std::optional(std::move(names)) : std::nullopt;
    names.emplace_back(entry->d_name);
  }
}

std::optional<FileStamp> stamp_of(const fs::path& path, fs::file_type type) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return {};
  if (type == fs::file_type::directory ? !S_ISDIR(status.st_mode) : !S_ISREG(status.st_mode)) {
    return {};
  }
  return FileStamp{status.st_size, nanoseconds(status.st_mtim), nanoseconds(status.st_ctim),
                   status.st_ino};
}

// Linux grants a read lease only on a file that has no writer. Closing gives it back.
bool is_open_for_writing(const fs::path& file) {
  const Descriptor reader(file, Descriptor::Mode::kRead);
  if (!reader.is_open() || is_on_share(reader)) return false;
  // A writer that comes meanwhile raises a signal, and the usual SIGIO would end the program.
  if (fcntl(reader.get(), F_SETSIG, SIGURG) != 0) return false;
  return fcntl(reader.get(), F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;
}

std::string machine_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "localhost";
}

std::string last_system_error() { return std::generic_category().message(errno); }

}  // namespace sigmaray
