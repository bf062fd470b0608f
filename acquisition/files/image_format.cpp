#include <algorithm>
#include <array>
#include <fstream>

#include "acquisition/files/byte_reader.h"
#include "acquisition/files/decoders.h"

namespace sigmaray {
namespace {

using namespace std::string_view_literals;

// Text can start with "BM" too, so the size of the header that follows must be a known one.
bool is_bmp(std::string_view bytes) {
  constexpr std::array kHeaderSizes{12U, 40U, 52U, 56U, 64U, 108U, 124U};
  return bytes.starts_with("BM") && bytes.size() >= 18 &&
         std::ranges::count(kHeaderSizes, ByteReader{bytes}.number(14, 4)) > 0;
}

// Likewise "P1": a comment or a whole number must follow.
bool is_pnm(std::string_view bytes) {
  constexpr std::string_view kSpace = " \t\r\n";
  if (bytes.size() < 3 || bytes[0] != 'P' || bytes[1] < '1' || bytes[1] > '6') return false;
  const std::size_t word = bytes.find_first_not_of(kSpace, 2);
  if (word == std::string_view::npos) return false;
  if (bytes[word] == '#') return true;
  const std::size_t end = bytes.find_first_not_of("0123456789", word);
  return word > 2 && end > word && bytes.find_first_of(" \t\r\n#", word) == end;
}

}  // namespace

ImageFormat format_of_bytes(std::string_view bytes) {
  if (bytes.starts_with("\x89PNG")) return ImageFormat::kPng;
  if (bytes.starts_with("\xFF\xD8\xFF")) return ImageFormat::kJpeg;
  for (const std::string_view mark : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (bytes.starts_with(mark)) return ImageFormat::kTiff;
  }
  if (is_bmp(bytes)) return ImageFormat::kBmp;
  return is_pnm(bytes) ? ImageFormat::kPnm : ImageFormat::kUnknown;
}

ImageFormat format_of_file(const std::filesystem::path& file) {
  std::array<char, 256> head{};
  std::ifstream stream(file, std::ios::binary);
  stream.read(head.data(), head.size());
  return format_of_bytes({head.data(), static_cast<std::size_t>(stream.gcount())});
}

}  // namespace sigmaray
