#include <algorithm>
#include <bit>
#include <map>

#include "acquisition/files/image_tags.h"
#include "acquisition/files/tiff_pixels.h"
#include "acquisition/files/tone_curve.h"
#include "core/error.h"

namespace sigmaray {
namespace {

// The colour model in which libtiff hands out the samples.
int select_colour_model(const TiffFile& file, const TiffLayout& layout) {
  const int model = file.tag<std::uint16_t>(
      TIFFTAG_PHOTOMETRIC, layout.channels < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
  if (model == PHOTOMETRIC_YCBCR && layout.channels == 3 && layout.planes == 1 &&
      file.tag<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG) {
    TIFFSetField(file.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
    return PHOTOMETRIC_RGB;
  }
  if (model > PHOTOMETRIC_PALETTE || (model == PHOTOMETRIC_RGB && layout.channels < 3) ||
      (model == PHOTOMETRIC_PALETTE && layout.is_real())) {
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
  if (!file.next_page()) throw DataError("holds only thumbnails");
  if (page >= 0 && page < file.stacked_pages()) return file.go_to_stacked_page(page);
  for (int i = 0; i < page; ++i) {
    if (!file.next_page()) throw DataError("has no page {}", page + 1);
  }
}

// ImageJ names units other than the inch and the centimetre in its description.
std::optional<double> tiff_unit_um(const TiffFile& file) {
  const std::string_view unit = file.imagej_value("unit");
  if (unit == "micron" || unit == "um" || unit == "\\u00B5m") return 1;
  if (unit == "mm") return 1000;
  return resolution_unit_um(file.tag<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT));
}

std::optional<Transfer> tiff_transfer(const TiffFile& file) {
  std::uint32_t size = 0;
  const char* profile = nullptr;
  if (TIFFGetField(file.get(), TIFFTAG_ICCPROFILE, &size, &profile) == 1) {
    if (const auto transfer = transfer_of_profile({profile, size})) return transfer;
  }
  // One table for grey or three for colour, with an entry for each value.
  const int bits = file.tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  const std::uint16_t* first = nullptr;
  const std::uint16_t* green = nullptr;
  const std::uint16_t* blue = nullptr;
  if (bits > 16 || TIFFGetField(file.get(), TIFFTAG_TRANSFERFUNCTION, &first, &green, &blue) != 1 ||
      first == nullptr)
    return std::nullopt;
  return transfer_of_table({green != nullptr ? green : first, std::size_t{1} << bits});
}

ImageTags tiff_tags(const TiffFile& file) {
  ImageTags tags{
      .pixel_shape = pixel_shape_of({file.tag<float>(TIFFTAG_XRESOLUTION),
                                     file.tag<float>(TIFFTAG_YRESOLUTION), tiff_unit_um(file)}),
      .transfer = tiff_transfer(file)};
  add_camera_tag("vendor", file.tag<const char*>(TIFFTAG_MAKE, ""), tags);
  add_camera_tag("model", file.tag<const char*>(TIFFTAG_MODEL, ""), tags);
  add_camera_tag("serial", file.tag<const char*>(TIFFTAG_CAMERASERIALNUMBER, ""), tags);
  return tags;
}

}  // namespace

DecodedImage decode_tiff(std::istream& stream, int page, std::uint64_t page_offset) {
  TiffFile file(stream);
  if (page_offset != 0) {
    file.go_to_page_at(page_offset);
  } else {
    find_page(file, page);
  }
  const TiffLayout layout = read_layout(file);
  const int model = select_colour_model(file, layout);
  const int bits = std::min(layout.bits, 16);
  std::vector<Rgb> palette;
  const int max_value =
      model == PHOTOMETRIC_PALETTE ? read_palette(file, bits, palette) : (1 << bits) - 1;
  GreyBuilder builder(static_cast<std::int64_t>(layout.width),
                      static_cast<std::int64_t>(layout.height), max_value);
  if (!palette.empty()) builder.set_palette(palette);
  read_pixels(file, layout, model == PHOTOMETRIC_RGB ? 3 : 1, builder);

  DecodedImage result = builder.finish();
  if (bits == 16 && !layout.is_real() && palette.empty()) apply_stated_depth(file, result.image);
  if (Levels& levels = result.image.levels;
      layout.is_signed && !layout.is_real() && levels.white >> (layout.bits - 1) != 0) {
    levels.white = (1 << (layout.bits - 1)) - levels.quantum;
  }
  if (model == PHOTOMETRIC_MINISWHITE) undo_min_is_white(result.image, bits);
  result.lossy = lossy_name(file.tag<std::uint16_t>(TIFFTAG_COMPRESSION));
  result.orientation = file.tag<std::uint16_t>(TIFFTAG_ORIENTATION);
  result.tags = tiff_tags(file);
  return result;
}

}  // namespace sigmaray
