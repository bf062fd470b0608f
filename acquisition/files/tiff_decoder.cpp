#include <algorithm>
#include <bit>
#include <cstring>
#include <map>

#include "acquisition/files/grey_builder.h"
#include "acquisition/files/image_file.h"
#include "acquisition/files/tiff_file.h"
#include "core/error.h"

namespace sigmaray {
namespace {

constexpr int kMaxSamplesPerPixel = 8;
constexpr std::uint64_t kMaxBandBytes = 2 * kMaxImageFileBytes;

// A page is a grid of blocks: tiles, or strips as wide as the image. A band is one row of blocks.
struct Layout {
  std::size_t width = 0;
  std::size_t height = 0;
  int bits = 0;
  int channels = 0;
  int planes = 1;
  bool is_signed = false;
  bool tiled = false;
  std::size_t block_width = 0;
  std::size_t block_height = 0;

  std::size_t across() const { return (width + block_width - 1) / block_width; }
  std::size_t down() const { return (height + block_height - 1) / block_height; }
  std::size_t row_bytes() const { return (block_width * (channels / planes) * bits + 7) / 8; }
  std::size_t block_bytes() const { return row_bytes() * block_height; }
  std::size_t band_bytes() const { return block_bytes() * across() * planes; }
};

Layout read_layout(const TiffFile& file) {
  Layout layout{file.tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                file.tag<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                file.tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE),
                file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL)};
  const auto format = file.tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
  if (format != SAMPLEFORMAT_UINT && format != SAMPLEFORMAT_INT && format != SAMPLEFORMAT_VOID) {
    throw DataError(
        "has floating-point or complex samples; save it with integers of up to 16 bits");
  }
  if (layout.bits < 1 || layout.bits > 16 || layout.channels > kMaxSamplesPerPixel) {
    throw DataError("has {} samples of {} bits a pixel; the limit is {} samples of 16 bits",
                    layout.channels, layout.bits, kMaxSamplesPerPixel);
  }
  if (file.tag<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE) {
    layout.planes = layout.channels;
  }
  layout.is_signed = format == SAMPLEFORMAT_INT;
  layout.tiled = TIFFIsTiled(file.get()) != 0;
  layout.block_width = layout.tiled ? file.tag<std::uint32_t>(TIFFTAG_TILEWIDTH) : layout.width;
  layout.block_height =
      layout.tiled
          ? file.tag<std::uint32_t>(TIFFTAG_TILELENGTH)
          : std::min<std::size_t>(file.tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), layout.height);
  return layout;
}

void check_blocks(const Layout& layout) {
  const auto [shorter, longer] = std::minmax(layout.block_width, layout.block_height);
  if (shorter == 0 || longer > kMaxImageSide || layout.band_bytes() > kMaxBandBytes) {
    throw DataError("has TIFF blocks of {} x {} pixels, which is not supported", layout.block_width,
                    layout.block_height);
  }
}

// The colour model in which libtiff hands out the samples.
int select_colour_model(const TiffFile& file, const Layout& layout) {
  const int model = file.tag<std::uint16_t>(
      TIFFTAG_PHOTOMETRIC, layout.channels < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
  if (model == PHOTOMETRIC_YCBCR && layout.channels == 3 && layout.planes == 1 &&
      file.tag<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG) {
    TIFFSetField(file.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
    return PHOTOMETRIC_RGB;
  }
  if (model > PHOTOMETRIC_PALETTE || (model == PHOTOMETRIC_RGB && layout.channels < 3)) {
    throw DataError("has TIFF colour model {} with {} samples a pixel; save it as grey or RGB",
                    model, layout.channels);
  }
  return model;
}

// Entries have 16 bits, but mostly hold 8: high, low or in both bytes. Returns the white of these.
int read_palette(const TiffFile& file, int bits, std::vector<Rgb>& palette) {
  std::array<std::uint16_t*, 3> map{};
  if (TIFFGetField(file.get(), TIFFTAG_COLORMAP, &map[0], &map[1], &map[2]) == 0) {
    throw DataError("is damaged: its palette is missing");
  }
  for (int i = 0; i < 1 << bits; ++i) palette.push_back({map[0][i], map[1][i], map[2][i]});
  for (const int step : {257, 256, 1}) {
    const auto fits = [&](int value) { return value % step == 0 && value / step < 256; };
    const auto all_fit = [&](const Rgb& entry) { return std::ranges::all_of(entry, fits); };
    if (!std::ranges::all_of(palette, all_fit)) continue;
    for (Rgb& entry : palette) {
      for (std::uint16_t& value : entry) value = static_cast<std::uint16_t>(value / step);
    }
    return 255;
  }
  return 65535;
}

void read_band(TiffFile& file, const Layout& layout, std::size_t band, std::size_t rows,
               std::uint8_t* out) {
  const std::size_t size = layout.tiled ? layout.block_bytes() : rows * layout.row_bytes();
  for (int plane = 0; plane < layout.planes; ++plane) {
    for (std::size_t column = 0; column < layout.across(); ++column, out += layout.block_bytes()) {
      const std::size_t index = (plane * layout.down() + band) * layout.across() + column;
      file.read_block(static_cast<std::uint32_t>(index), out, size);
    }
  }
}

// Collects the first `kept` channels of a row from the band's blocks; `row` is in the first block.
void gather_row(const Layout& layout, const std::uint8_t* row, int kept,
                std::vector<std::uint16_t>& scratch, std::vector<std::uint16_t>& samples) {
  const int step = layout.channels / layout.planes;
  for (int plane = 0; plane < std::min(layout.planes, kept); ++plane) {
    for (std::size_t left = 0; left < layout.width; left += layout.block_width) {
      const std::size_t count = std::min(layout.block_width, layout.width - left);
      const bool direct = step == kept;
      const std::span out(direct ? &samples[left * kept] : scratch.data(), count * step);
      if (layout.bits == 16) {
        std::memcpy(out.data(), row, out.size_bytes());  // already in the host's byte order
      } else {
        unpack_samples(row, layout.bits, out);
      }
      for (int c = 0; !direct && c < std::min(step, kept); ++c) {
        for (std::size_t x = 0; x < count; ++x) {
          samples[(left + x) * kept + plane + c] = out[x * step + c];
        }
      }
      row += layout.block_bytes();
    }
  }
}

void read_pixels(TiffFile& file, const Layout& layout, int kept, GreyBuilder& builder) {
  check_blocks(layout);
  const auto blocks = std::make_unique_for_overwrite<std::uint8_t[]>(layout.band_bytes());
  std::vector<std::uint16_t> scratch(layout.width * layout.channels);
  std::vector<std::uint16_t> samples(layout.width * kept);
  for (std::size_t band = 0; band < layout.down(); ++band) {
    const std::size_t rows =
        std::min(layout.block_height, layout.height - band * layout.block_height);
    read_band(file, layout, band, rows, blocks.get());
    for (std::size_t y = 0; y < rows; ++y) {
      gather_row(layout, &blocks[y * layout.row_bytes()], kept, scratch, samples);
      if (layout.is_signed && std::ranges::max(samples) >> (layout.bits - 1) != 0) {
        throw DataError("has negative grey values; save it with unsigned integers");
      }
      builder.add_row(samples, kept);
    }
  }
}

// Cameras state their depth in MaxSampleValue. Other software puts the brightest pixel or a display
// range there, so it counts only if it is a whole number of bits that holds every pixel.
void apply_stated_depth(const TiffFile& file, Image& image) {
  std::uint16_t white = 65535;
  TIFFGetField(file.get(), TIFFTAG_MAXSAMPLEVALUE, &white);
  if (white >= 255 && white < 65535 && std::has_single_bit(white + 1U) &&
      std::ranges::max(image.pixels) <= white) {
    set_stated_white(image, white);
  }
}

void invert(Image& image, int white) {
  for (std::uint16_t& value : image.pixels) value = static_cast<std::uint16_t>(white - value);
}

// Twelve bits in sixteen may have been subtracted from 4095 or from 65535. Undoing the wrong one
// leaves an offset, and with it a seemingly deeper camera.
void undo_min_is_white(Image& image, int bits) {
  if (bits < 16) {
    invert(image, image.levels.white);
    if (image.levels.quantum == 1) set_stated_white(image, image.levels.white);
    return;
  }
  const Levels stored = image.levels;
  invert(image, 65535);
  image.levels = infer_levels(image.view());
  if (stored.bits() >= image.levels.bits()) return;
  for (std::uint16_t& value : image.pixels) {
    value = static_cast<std::uint16_t>(value - (65535 - stored.white));
  }
  image.levels = stored;
}

// WebP and LERC can also be lossless, which no tag tells.
std::string_view lossy_name(int compression) {
  static const std::map<int, std::string_view> kNames{{COMPRESSION_JPEG, "JPEG"},
                                                      {COMPRESSION_OJPEG, "JPEG"},
                                                      {COMPRESSION_WEBP, "WebP"},
                                                      {COMPRESSION_LERC, "LERC"},
                                                      {COMPRESSION_PIXARLOG, "PixarLog"}};
  return kNames.contains(compression) ? kNames.at(compression) : "";
}

void find_page(TiffFile& file, int page) {
  for (int i = 0; i <= page; ++i) {
    if (file.next_page()) continue;
    if (i == 0) throw DataError("holds only thumbnails");
    throw DataError("has no page {}", page + 1);
  }
}

}  // namespace

DecodedImage decode_tiff(std::istream& stream, int page, std::uint64_t page_offset) {
  TiffFile file(stream);
  if (page_offset != 0) {
    file.go_to_page_at(page_offset);
  } else {
    find_page(file, page);
  }
  const Layout layout = read_layout(file);
  const int model = select_colour_model(file, layout);
  std::vector<Rgb> palette;
  const int max_value = model == PHOTOMETRIC_PALETTE ? read_palette(file, layout.bits, palette)
                                                     : (1 << layout.bits) - 1;
  GreyBuilder builder(static_cast<std::int64_t>(layout.width),
                      static_cast<std::int64_t>(layout.height), max_value);
  if (!palette.empty()) builder.set_palette(palette);
  read_pixels(file, layout, model == PHOTOMETRIC_RGB ? 3 : 1, builder);

  DecodedImage result = builder.finish();
  if (layout.bits == 16 && palette.empty()) apply_stated_depth(file, result.image);
  if (Levels& levels = result.image.levels;
      layout.is_signed && levels.white >> (layout.bits - 1) != 0) {
    levels.white = (1 << (layout.bits - 1)) - levels.quantum;
  }
  if (model == PHOTOMETRIC_MINISWHITE) undo_min_is_white(result.image, layout.bits);
  result.lossy = lossy_name(file.tag<std::uint16_t>(TIFFTAG_COMPRESSION));
  result.orientation = file.tag<std::uint16_t>(TIFFTAG_ORIENTATION);
  return result;
}

}  // namespace sigmaray
