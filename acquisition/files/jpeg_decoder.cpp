#include <array>
#include <csetjmp>
#include <cstdio>
#include <map>
#include <utility>

// libjpeg's headers need <cstdio> first, and this order.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include "acquisition/files/grey_builder.h"
#include "acquisition/files/image_tags.h"
#include "acquisition/files/tone_curve.h"
#include "core/error.h"

namespace sigmaray {
namespace {

// Each scan of a progressive file visits the whole image. Encoders write about ten.
constexpr int kMaxScans = 100;

struct Padding {
  std::size_t most = 0;
  std::size_t least = 0;  // long runs of zeros, less what libjpeg reads ahead
};

// The bytes that may be padding in the data of a file's scans: before each marker, a run of zeros,
// or a longer run of another value. Coded data seldom end so.
Padding padding_bytes(std::string_view scans) {
  constexpr std::size_t kMinOtherRun = 3;
  constexpr std::size_t kReadAhead = 16;
  Padding padding;
  std::size_t run = 0;
  char last = 0;
  bool escaped = false;
  for (const char byte : scans) {
    if (byte == '\xFF') {
      escaped = true;
    } else if (std::exchange(escaped, false)) {
      if (byte != 0 && (last == 0 || run >= kMinOtherRun)) padding.most += run;
      if (byte != 0 && last == 0 && run > kReadAhead) padding.least += run - kReadAhead;
      if (byte == static_cast<char>(JPEG_EOI)) break;
      run = 0;
    } else {
      run = std::exchange(last, byte) == byte ? run + 1 : 1;
    }
  }
  return padding;
}

class JpegDecoder {
 public:
  JpegDecoder() {
    jpeg_.err = jpeg_std_error(&errors_);
    jpeg_.client_data = this;
    errors_.error_exit = on_error;
    errors_.emit_message = on_message;
    progress_.progress_monitor = on_progress;
  }
  ~JpegDecoder() { jpeg_destroy_decompress(&jpeg_); }
  JpegDecoder(const JpegDecoder&) = delete;
  JpegDecoder& operator=(const JpegDecoder&) = delete;

  DecodedImage decode(std::string_view bytes) {
    guarded([&] {
      jpeg_create_decompress(&jpeg_);
      jpeg_.progress = &progress_;
      jpeg_mem_src(&jpeg_, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
      jpeg_save_markers(&jpeg_, JPEG_APP0 + 1, 0xFFFF);
      jpeg_save_markers(&jpeg_, JPEG_APP0 + 2, 0xFFFF);
      jpeg_read_header(&jpeg_, TRUE);
    });
    if (jpeg_.out_color_space != JCS_GRAYSCALE && jpeg_.out_color_space != JCS_RGB) {
      throw DataError("is a JPEG file in printing colours (CMYK); save it as grey or RGB");
    }
    GreyBuilder builder(jpeg_.image_width, jpeg_.image_height, 255);
    padding_ = padding_bytes(bytes.substr(bytes.size() - jpeg_.src->bytes_in_buffer));
    const DecodedImage header = read_tags();
    read_rows(builder);
    if (skipped_ > 0 && skipped_ < padding_.least) {
      throw DataError("is a damaged JPEG file: zeros stand in place of a part of its data");
    }
    DecodedImage result = builder.finish();
    result.lossy = "JPEG";
    result.orientation = header.orientation;
    result.tags = header.tags;
    return result;
  }

 private:
  // libjpeg leaves by longjmp, so `call` must own nothing that has a destructor.
  template <typename Call>
  void guarded(Call call) {
    if (setjmp(exit_) != 0) throw DataError("{}", failure_);
    call();
  }

  static JpegDecoder& owner(j_common_ptr jpeg) {
    return *static_cast<JpegDecoder*>(jpeg->client_data);
  }

  static void on_error(j_common_ptr jpeg) {
    std::array<char, JMSG_LENGTH_MAX> message{};
    jpeg->err->format_message(jpeg, message.data());
    owner(jpeg).failure_ =
        jpeg->err->msg_code == JWRN_JPEG_EOF
            ? "is truncated: the JPEG data ends early"
            : fmt::format("is a damaged or unsupported JPEG file: {}", message.data());
    std::longjmp(owner(jpeg).exit_, 1);
  }

  // After a warning libjpeg makes pixels up, so only those about the header or padding may pass.
  static void on_message(j_common_ptr jpeg, int level) {
    const int code = jpeg->err->msg_code;
    const bool harmless =
        code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM ||
        (code == JWRN_EXTRANEOUS_DATA && owner(jpeg).may_skip(jpeg->err->msg_parm.i[0]));
    if (level < 0 && !harmless) on_error(jpeg);
  }

  // Bytes that are left over after a scan, and are not padding, mean that the decoder lost step.
  bool may_skip(std::size_t bytes) {
    if (jpeg_.input_scan_number == 0) return true;
    skipped_ += bytes;
    return skipped_ <= padding_.most;
  }

  static void on_progress(j_common_ptr jpeg) {
    JpegDecoder& self = owner(jpeg);
    if (self.jpeg_.input_scan_number <= kMaxScans) return;
    self.failure_ = fmt::format("has more than the limit of {} JPEG scans", kMaxScans);
    std::longjmp(self.exit_, 1);
  }

  void read_rows(GreyBuilder& builder) {
    guarded([&] { jpeg_start_decompress(&jpeg_); });
    std::vector<JSAMPLE> row(std::size_t{jpeg_.output_width} * jpeg_.output_components);
    std::vector<std::uint16_t> samples(row.size());
    while (jpeg_.output_scanline < jpeg_.output_height) {
      JSAMPROW first = row.data();
      guarded([&] { jpeg_read_scanlines(&jpeg_, &first, 1); });
      unpack_samples(first, 8, samples);
      builder.add_row(samples, jpeg_.output_components);
    }
    guarded([&] { jpeg_finish_decompress(&jpeg_); });
  }

  // Without pixels.
  DecodedImage read_tags() const {
    constexpr std::string_view kExif("Exif\0\0", 6);
    DecodedImage header;
    // JFIF counts its units from 0, and TIFF from 1.
    header.tags.pixel_shape = pixel_shape_of(
        {1.0 * jpeg_.X_density, 1.0 * jpeg_.Y_density, resolution_unit_um(jpeg_.density_unit + 1)});
    for (jpeg_saved_marker_ptr mark = jpeg_.marker_list; mark != nullptr; mark = mark->next) {
      const std::string_view data(reinterpret_cast<const char*>(mark->data), mark->data_length);
      if (!data.starts_with(kExif)) continue;
      read_exif(data.substr(kExif.size()), header);
      break;
    }
    if (const auto transfer = transfer_of_profile(profile())) header.tags.transfer = transfer;
    return header;
  }

  // An ICC profile comes in parts, each after a name, its number and their count.
  std::string profile() const {
    constexpr std::string_view kName("ICC_PROFILE\0", 12);
    std::map<unsigned char, std::string_view> parts;
    for (jpeg_saved_marker_ptr mark = jpeg_.marker_list; mark != nullptr; mark = mark->next) {
      const std::string_view data(reinterpret_cast<const char*>(mark->data), mark->data_length);
      if (data.starts_with(kName) && data.size() > kName.size() + 2)
        parts.emplace(data[kName.size()], data.substr(kName.size() + 2));
    }
    std::string whole;
    for (const auto& [number, part] : parts) whole += part;
    return whole;
  }

  jpeg_decompress_struct jpeg_{};
  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{};
  std::jmp_buf exit_{};
  std::string failure_;
  Padding padding_;
  std::size_t skipped_ = 0;
};

}  // namespace

DecodedImage decode_jpeg(std::string_view bytes) { return JpegDecoder().decode(bytes); }

}  // namespace sigmaray
