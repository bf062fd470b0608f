#include "acquisition/files/tone_curve.h"

#include <gmock/gmock.h>

#include "acquisition/files/image_file.h"
#include "tests/acquisition/files/image_samples.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

std::string tagged_file(const std::string& name) {
  return text_of(source_dir() / "tests/acquisition/files/tagged" / name);
}

TEST(ToneCurve, EachFormatsStatementIsRead) {
  const Transfer srgb = Transfer::of_srgb();
  const std::map<std::string, std::optional<Transfer>> stated{
      {"gama-2.2.png", Transfer{2.2}},
      {"gama-1.png", Transfer{}},
      {"gama-0.png", std::nullopt},
      {"srgb-over-gama.png", srgb},
      {"cicp-linear-over-srgb.png", Transfer{}},
      {"iccp-srgb.png", srgb},
      {"iccp-broken-with-gama.png", Transfer{1.8}},
      {"icc-green-2.2.jpg", Transfer{2.2}},
      {"exif-srgb.jpg", srgb},
      {"exif-gamma-1.8.jpg", Transfer{1.8}},
      {"icc-linear-over-exif.jpg", Transfer{}},
      {"icc-srgb-table.tif", srgb},
      {"function-1.8.tif", Transfer{1.8}}};
  for (const auto& [name, transfer] : stated) {
    const Frame frame = decode_frame(tagged_file(name), name);
    EXPECT_TRUE(frame.tags.transfer == transfer) << name;
    EXPECT_NEAR(frame.image.pixels[32], 128, 2) << name;  // as stored
  }
  const Frame video = decode_frame(tagged_file("cicp-video.png"), "");
  EXPECT_NEAR(video.tags.transfer.value_or(Transfer{}).gamma, 1.95, 0.05);
}

TEST(ToneCurve, AFileWithoutOneStatesNothing) {
  for (const std::string& bytes : {jpeg_bytes(false), tiff_bytes({{sample_image(8).pixels}})})
    EXPECT_FALSE(decode_frame(bytes, "").tags.transfer);
}

TEST(ToneCurve, ACutOrDamagedProfileGivesNothingOrAUsableCurve) {
  for (const char* name : {"srgb.icc", "table.icc"}) {
    const std::string profile = tagged_file(name);
    ASSERT_TRUE(transfer_of_profile(profile) == Transfer::of_srgb());
    for (std::size_t i = 0; i < profile.size(); ++i) {
      EXPECT_FALSE(transfer_of_profile(profile.substr(0, i)));
      for (const char byte : {'\0', '\x7F', '\xFF'}) {
        std::string damaged = profile;
        damaged[i] = byte;
        const double gamma = transfer_of_profile(damaged).value_or(Transfer{}).gamma;
        EXPECT_TRUE(gamma >= 0.1 && gamma <= 10) << i;
      }
    }
  }
}

}  // namespace
}  // namespace sigmaray::test
