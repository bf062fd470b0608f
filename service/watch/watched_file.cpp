#include "service/watch/watched_file.h"

#include <algorithm>
#include <fstream>

#include "acquisition/files/image_file.h"
#include "knowledgebase/storage/encoding.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kChunkBytes = 65536;
constexpr std::size_t kBlankEndBytes = 32;
constexpr std::size_t kBlankMiddleBytes = 65536;  // copies to a share may arrive out of order

}  // namespace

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

bool is_final_image_name(const std::string& name) {
  if (name.starts_with('.') || name.starts_with('~') || !has_image_extension(name)) return false;
  const fs::path inner = fs::path(name).stem().extension();
  return inner != ".tmp" && inner != ".TMP" && inner != ".temp" && inner != ".partial";
}

}  // namespace sigmaray
