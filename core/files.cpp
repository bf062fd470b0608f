#include "core/files.h"

#include <array>
#include <cerrno>
#include <cstdio>
#include <fstream>
#include <random>
#include <system_error>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

#include "core/error.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno, std::generic_category()}; }

bool sync_to_disk(std::FILE* stream) {
#ifdef _WIN32
  return _commit(_fileno(stream)) == 0;
#else
  return fsync(fileno(stream)) == 0 || errno == EINVAL;  // pipes and devices have no disk
#endif
}

std::error_code write_through(const fs::path& file, std::string_view bytes) {
  std::FILE* stream = std::fopen(file.string().c_str(), "wb");
  if (stream == nullptr) return last_error();
  const bool written = (bytes.empty() || std::fwrite(bytes.data(), bytes.size(), 1, stream) == 1) &&
                       std::fflush(stream) == 0 && sync_to_disk(stream);
  std::error_code error = written ? std::error_code{} : last_error();
  if (std::fclose(stream) != 0 && !error) error = last_error();
  return error;
}

std::error_code replace(const fs::path& file, std::string_view bytes) {
  const fs::path draft = file.parent_path() / fmt::format(".{:08x}.part", std::random_device{}());
  std::error_code error = write_through(draft, bytes);
  std::error_code ignored;  // some file systems have no permissions
  if (const fs::file_status old = fs::status(file, ignored); fs::exists(old)) {
    fs::permissions(draft, old.permissions() & fs::perms::all, ignored);
  }
  if (!error) fs::rename(draft, file, error);
  if (error) fs::remove(draft, ignored);
  return error;
}

}  // namespace

std::string read_file(const fs::path& file, std::uintmax_t max_bytes) {
  std::error_code error;
  if (fs::is_directory(file, error)) throw DataError("{}: is a folder, not a file", file.string());
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw DataError("{}: cannot be read: {}", file.string(), last_error().message());
  const auto check_size = [&](std::uintmax_t size) {
    if (size > max_bytes) {
      throw DataError("{}: is larger than the limit of {} MiB", file.string(), max_bytes >> 20);
    }
  };
  std::string bytes;
  if (const std::uintmax_t size = fs::file_size(file, error); !error) {
    check_size(size);
    bytes.reserve(size);
  }
  std::array<char, 65536> chunk{};
  while (stream.read(chunk.data(), chunk.size()) || stream.gcount() > 0) {
    bytes.append(chunk.data(), static_cast<std::size_t>(stream.gcount()));
    check_size(bytes.size());
  }
  if (stream.bad()) throw DataError("{}: reading failed part of the way", file.string());
  return bytes;
}

void write_file_atomically(const fs::path& file, std::string_view bytes) {
  std::error_code error;
  const fs::file_status status = fs::status(file, error);
  if (!fs::exists(status)) {
    error = replace(file, bytes);
  } else if (fs::is_regular_file(status)) {
    const fs::path target = fs::canonical(file, error);  // keeps a link a link
    if (!error) error = replace(target, bytes);
  } else {
    error = write_through(file, bytes);  // a pipe or device must not be replaced
  }
  if (error) throw DataError("{}: cannot be written: {}", file.string(), error.message());
}

}  // namespace sigmaray
