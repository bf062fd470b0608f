#include "acquisition/files/image_tags.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "acquisition/files/byte_reader.h"
#include "acquisition/files/tone_curve.h"

namespace sigmaray {
namespace {

enum ExifTag : std::uint32_t {
  kExifMake = 271,
  kExifModel = 272,
  kExifOrientation = 274,
  kExifXResolution = 282,
  kExifYResolution = 283,
  kExifResolutionUnit = 296,
  kExifDirectory = 34665,
  kExifIso = 34855,
  kExifColourSpace = 40961,
  kExifSerial = 42033,
  kExifGamma = 42240,
};

// One directory of an Exif block. A missing tag reads as 0, or as no text.
class ExifDirectory {
 public:
  ExifDirectory(const ByteReader& reader, std::uint64_t offset) : reader_(reader) {
    constexpr std::uint64_t kEntryBytes = 12;
    const std::uint32_t count = reader.number(offset, 2);
    for (std::uint32_t i = 0; i < count; ++i) {
      const std::uint64_t entry = offset + 2 + i * kEntryBytes;
      if (entry + kEntryBytes > reader.bytes.size()) break;
      entries_.emplace(reader.number(entry, 2), entry);
    }
  }

  std::uint32_t number(ExifTag tag, int size) const {
    return entries_.contains(tag) ? reader_.number(entries_.at(tag) + 8, size) : 0;
  }

  double fraction(ExifTag tag) const {
    const std::uint64_t place = number(tag, 4);
    if (place == 0) return 0;
    return reader_.number(place, 4) / std::max<double>(1, reader_.number(place + 4, 4));
  }

  std::string_view text(ExifTag tag) const {
    if (!entries_.contains(tag)) return {};
    const std::uint32_t size = reader_.number(entries_.at(tag) + 4, 4);
    const std::uint64_t place = size > 4 ? number(tag, 4) : entries_.at(tag) + 8;
    return {reinterpret_cast<const char*>(reader_.at(place, size)), size};
  }

 private:
  ByteReader reader_;
  std::map<std::uint32_t, std::uint64_t> entries_;
};

}  // namespace

std::optional<double> resolution_unit_um(int code) {
  if (code == 2) return 25'400;
  if (code == 3) return 10'000;
  return std::nullopt;
}

std::optional<PixelShape> pixel_shape_of(const Resolution& resolution) {
  constexpr double kSquareWithin = 1e-4;  // a tenth of a pixel across a thousand
  const auto [x, y, unit_um] = resolution;
  if (!(x > 0 && y > 0 && std::isfinite(x + y))) return std::nullopt;
  // 72 dots an inch are written as 2834 or 2835 a metre, also within one file.
  const bool rounded = x > 1000 && x == std::floor(x) && std::abs(x - y) == 1;
  if (rounded || std::abs(x / y - 1) <= kSquareWithin) return std::nullopt;
  PixelShape shape{x / y};
  if (unit_um) shape.width_um = *unit_um / x;
  return shape;
}

void add_camera_tag(const char* name, std::string_view text, ImageTags& tags) {
  constexpr std::size_t kMaxLength = 80;
  std::string value(text.substr(0, std::min(text.find('\0'), kMaxLength)));
  std::erase_if(value, [](char c) { return c < ' ' || c > '~'; });
  value.erase(value.find_last_not_of(' ') + 1);
  if (!value.empty()) tags.camera[name] = value;
}

void read_exif(std::string_view exif, DecodedImage& image) try {
  const ByteReader reader{exif, exif.starts_with("MM")};
  const ExifDirectory first(reader, reader.number(4, 4));
  image.orientation = static_cast<int>(std::max(1U, first.number(kExifOrientation, 2)));
  if (!image.tags.pixel_shape) {
    image.tags.pixel_shape = pixel_shape_of(
        {first.fraction(kExifXResolution), first.fraction(kExifYResolution),
         resolution_unit_um(static_cast<int>(first.number(kExifResolutionUnit, 2)))});
  }
  add_camera_tag("vendor", first.text(kExifMake), image.tags);
  add_camera_tag("model", first.text(kExifModel), image.tags);
  if (first.number(kExifDirectory, 4) == 0) return;
  const ExifDirectory second(reader, first.number(kExifDirectory, 4));
  add_camera_tag("serial", second.text(kExifSerial), image.tags);
  if (const auto iso = second.number(kExifIso, 2)) image.tags.camera["iso"] = std::to_string(iso);
  if (second.number(kExifColourSpace, 2) == 1) image.tags.transfer = Transfer::of_srgb();
  if (const auto stated = transfer_of_gamma(second.fraction(kExifGamma)))
    image.tags.transfer = stated;
} catch (const DataError&) {  // broken metadata does not spoil the pixels
}

}  // namespace sigmaray
