#include <png.h>

#include <cstring>
#include <memory>
#include <new>

#include "acquisition/files/grey_builder.h"
#include "acquisition/files/image_tags.h"
#include "acquisition/files/tone_curve.h"
#include "core/error.h"

namespace sigmaray {
namespace {

constexpr std::size_t kBestDeflateRatio = 1032;

class PngDecoder {
 public:
  explicit PngDecoder(std::string_view bytes)
      : unread_(bytes),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, on_warning)),
        info_(png_create_info_struct(png_)) {}
  ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;

  DecodedImage decode() {
    read_header();
    const bool indexed = png_get_color_type(png_, info_) == PNG_COLOR_TYPE_PALETTE;
    GreyBuilder builder(png_get_image_width(png_, info_), png_get_image_height(png_, info_),
                        indexed ? 255 : (1 << png_get_bit_depth(png_, info_)) - 1);
    if (indexed) builder.set_palette(palette());
    read_rows(builder);
    guarded([&] { png_read_end(png_, info_); });
    DecodedImage result = builder.finish();
    read_tags(result);
    return result;
  }

 private:
  // libpng leaves by longjmp, so `call` must own nothing that has a destructor.
  template <typename Call>
  void guarded(Call call) {
    if (setjmp(png_jmpbuf(png_)) != 0) throw DataError("{}", failure_);
    call();
  }

  static void on_error(png_structp png, png_const_charp message) {
    static_cast<PngDecoder*>(png_get_error_ptr(png))->failure_ =
        fmt::format("is a damaged PNG file: {}", message);
    png_longjmp(png, 1);
  }

  // libpng only warns of a wrong checksum that follows the last row, and of surplus pixels.
  static void on_warning(png_structp png, png_const_charp message) {
    const std::string_view text = message;
    if (text.starts_with("IDAT: incorrect") || text.starts_with("IDAT: Too much image")) {
      on_error(png, message);
    }
  }

  static void on_read(png_structp png, png_bytep out, std::size_t count) {
    auto& self = *static_cast<PngDecoder*>(png_get_io_ptr(png));
    if (count > self.unread_.size()) {
      self.failure_ = "is truncated: the PNG data ends early";
      png_longjmp(png, 1);
    }
    std::memcpy(out, self.unread_.data(), count);
    self.unread_.remove_prefix(count);
  }

  void read_header() {
    if (info_ == nullptr) throw std::bad_alloc();
    guarded([&] {
      png_set_read_fn(png_, this, on_read);
      png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);  // ours give a clearer message
      // Text is skipped rather than inflated, and transfer_of_png() reads the colour chunks.
      png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
      png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_AS_DEFAULT,
                                  reinterpret_cast<png_const_bytep>("eXIf\0pHYs"), 2);
      png_read_info(png_, info_);
    });
  }

  std::vector<Rgb> palette() const {
    png_colorp entries = nullptr;
    int count = 0;
    png_get_PLTE(png_, info_, &entries, &count);
    std::vector<Rgb> colours;
    for (const png_color& entry : std::span(entries, count)) {
      colours.push_back({entry.red, entry.green, entry.blue});
    }
    return colours;
  }

  void read_rows(GreyBuilder& builder) {
    const std::size_t height = png_get_image_height(png_, info_);
    const std::size_t row_bytes = png_get_rowbytes(png_, info_);
    if (row_bytes * height / kBestDeflateRatio > unread_.size()) {
      throw DataError("is truncated: it is too short for the pixels that it declares");
    }
    int passes = 1;
    guarded([&] {
      passes = png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
    });
    // An interlaced image's rows are complete only in the last pass, so all are kept.
    const std::size_t stride = passes > 1 ? row_bytes : 0;
    const auto rows = std::make_unique_for_overwrite<png_byte[]>(stride * height + row_bytes);
    const int channels = png_get_channels(png_, info_);
    std::vector<std::uint16_t> samples(std::size_t{png_get_image_width(png_, info_)} * channels);
    for (int pass = 1; pass <= passes; ++pass) {
      for (std::size_t y = 0; y < height; ++y) {
        png_bytep row = &rows[y * stride];
        guarded([&] { png_read_row(png_, row, nullptr); });
        if (pass < passes) continue;
        unpack_samples(row, png_get_bit_depth(png_, info_), samples);
        builder.add_row(samples, channels);
      }
    }
  }

  void read_tags(DecodedImage& image) const {
    png_uint_32 x = 0;
    png_uint_32 y = 0;
    int unit = PNG_RESOLUTION_UNKNOWN;
    png_get_pHYs(png_, info_, &x, &y, &unit);
    Resolution resolution{1.0 * x, 1.0 * y};
    if (unit == PNG_RESOLUTION_METER) resolution.unit_um = 1e6;
    image.tags.pixel_shape = pixel_shape_of(resolution);

    png_bytep exif = nullptr;
    png_uint_32 size = 0;
    if (png_get_eXIf_1(png_, info_, &size, &exif) == 0) return;
    read_exif({reinterpret_cast<const char*>(exif), size}, image);
  }

  std::string_view unread_;
  std::string failure_;
  png_structp png_;
  png_infop info_;
};

}  // namespace

DecodedImage decode_png(std::string_view bytes) {
  DecodedImage image = PngDecoder(bytes).decode();
  if (const auto transfer = transfer_of_png(bytes)) image.tags.transfer = transfer;
  return image;
}

}  // namespace sigmaray
