#include "service/watch/watched_file.h"

#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include <algorithm>
#include <csignal>
#include <fstream>

#include "acquisition/files/image_names.h"
#include "knowledgebase/storage/encoding.h"
#include "service/system/descriptor.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kChunkBytes = 65536;
constexpr std::size_t kBlankEndBytes = 32;
constexpr std::size_t kBlankMiddleBytes = 65536;  // copies to a share may arrive out of order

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

std::optional<FileStamp> stamp_of(const fs::path& path, fs::file_type type) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return {};
  if (type == fs::file_type::directory ? !S_ISDIR(status.st_mode) : !S_ISREG(status.st_mode)) {
    return {};
  }
  return FileStamp{status.st_size, nanoseconds(status.st_mtim), nanoseconds(status.st_ctim),
                   status.st_ino};
}

FileContent content_of(const fs::path& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) return {};
  FileContent content;
  std::string chunk(kChunkBytes, '\0');
  std::size_t zeros = 0;
  while (stream.read(chunk.data(), kChunkBytes) || stream.gcount() > 0) {
    const std::string_view bytes(chunk.data(), stream.gcount());
    content.checksum = content.checksum * 31 + static_cast<std::uint64_t>(checksum(bytes));
    for (const char byte : bytes) {
      zeros = byte == 0 ? zeros + 1 : 0;
      content.blank |= zeros >= kBlankMiddleBytes;
    }
  }
  if (stream.bad()) return {};
  return {std::max<std::uint64_t>(content.checksum, 1), content.blank || zeros >= kBlankEndBytes};
}

// Linux grants a read lease only on a file that has no writer. Closing gives it back.
bool is_open_for_writing(const fs::path& file) {
  const Descriptor reader(file, O_RDONLY | O_NONBLOCK);
  if (!reader.is_open() || is_on_share(reader)) return false;
  // A writer that comes meanwhile raises a signal, and the usual SIGIO would end the program.
  if (fcntl(reader.get(), F_SETSIG, SIGURG) != 0) return false;
  return fcntl(reader.get(), F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;
}

bool is_final_image_name(const std::string& name) {
  if (name.starts_with('.') || name.starts_with('~') || !has_image_extension(name)) return false;
  const fs::path inner = fs::path(name).stem().extension();
  return inner != ".tmp" && inner != ".TMP" && inner != ".temp" && inner != ".partial";
}

}  // namespace sigmaray
