// PBM, PGM and PPM, as text (P1 to P3) or binary (P4 to P6).
#include <algorithm>
#include <charconv>

#include "acquisition/files/byte_reader.h"
#include "acquisition/files/grey_builder.h"

namespace sigmaray {
namespace {

constexpr std::string_view kSpace = " \t\r\n\v\f";

class PnmScanner {
 public:
  explicit PnmScanner(std::string_view bytes) : bytes_(bytes) {}

  std::uint32_t number() {
    skip_space();
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(&bytes_[next_], bytes_.data() + bytes_.size(), value);
    if (error != std::errc{}) throw DataError("is damaged: no valid number at byte {}", next_);
    next_ = end - bytes_.data();
    // Without white space after it, the last number may have lost digits.
    if (next_ == bytes_.size()) throw DataError("is truncated: it ends within a number");
    return value;
  }

  // A text bitmap's digits need no space between them.
  std::uint32_t digit() {
    skip_space();
    return static_cast<std::uint32_t>(bytes_[next_++] - '0');
  }

  // Where `size` bytes of binary pixels start: after one white space character, or after CR LF if
  // the earlier lines or the file's length show that the header ends that way.
  std::size_t start_of_binary(std::uint64_t size) {
    if (bytes_[next_] == '#') skip_comment();
    const bool cr_lf = bytes_.substr(next_).starts_with("\r\n") &&
                       (bytes_.find("\r\n") < next_ || bytes_.size() > next_ + 1 + size);
    return next_ + (cr_lf ? 2 : 1);
  }

  bool another_image_at(std::uint64_t offset) const {
    const std::size_t start = bytes_.find_first_not_of(kSpace, offset);
    return start != std::string_view::npos &&
           format_of_bytes(bytes_.substr(start)) == ImageFormat::kPnm;
  }

  std::size_t position() const { return next_; }

 private:
  void skip_comment() { next_ = std::min(bytes_.find_first_of("\r\n", next_), bytes_.size()); }

  void skip_space() {
    while ((next_ = bytes_.find_first_not_of(kSpace, next_)) != std::string_view::npos) {
      if (bytes_[next_] != '#') return;
      skip_comment();
    }
    throw DataError("is truncated: the PNM data ends early");
  }

  std::string_view bytes_;
  std::size_t next_ = 2;
};

void check_sample(std::uint32_t value, std::uint32_t max_value) {
  if (value > max_value) {
    throw DataError("is damaged: it holds the value {}, above its maximum of {}", value, max_value);
  }
}

}  // namespace

DecodedImage decode_pnm(std::string_view bytes) {
  const int kind = bytes[1] - '0';
  const bool binary = kind > 3;
  const bool bitmap = kind % 3 == 1;
  const int channels = kind % 3 == 0 ? 3 : 1;
  PnmScanner scanner(bytes);
  const std::uint32_t width = scanner.number();
  const std::uint32_t height = scanner.number();
  const std::uint32_t max_value = bitmap ? 1 : scanner.number();
  if (max_value < 1 || max_value > 65535) {
    throw DataError("is damaged: its maximum value is {}, not 1 to 65535", max_value);
  }
  GreyBuilder builder(width, height, static_cast<int>(max_value));
  if (bitmap) builder.set_palette({{1, 1, 1}, {0, 0, 0}});

  std::vector<std::uint16_t> samples(std::size_t{width} * channels);
  const int sample_bits = max_value > 255 ? 16 : 8;
  const int bits = bitmap ? 1 : sample_bits;
  const std::uint64_t row_bytes = (samples.size() * bits + 7) / 8;
  const std::uint64_t size = row_bytes * height;
  const std::size_t start = binary ? scanner.start_of_binary(size) : 0;
  const std::uint8_t* rows = binary ? ByteReader{bytes}.at(start, size) : nullptr;
  for (std::uint32_t y = 0; y < height; ++y) {
    if (binary) {
      unpack_samples(rows + y * row_bytes, bits, samples);
      check_sample(std::ranges::max(samples), max_value);
    } else {
      for (std::uint16_t& sample : samples) {
        const std::uint32_t value = bitmap ? scanner.digit() : scanner.number();
        check_sample(value, max_value);
        sample = static_cast<std::uint16_t>(value);
      }
    }
    builder.add_row(samples, channels);
  }
  if (scanner.another_image_at(binary ? start + size : scanner.position())) {
    throw DataError("holds several PNM images; save them as single files or as a TIFF stack");
  }
  return builder.finish();
}

}  // namespace sigmaray
