#include <gmock/gmock.h>

#include "acquisition/files/image_file.h"
#include "core/error.h"
#include "tests/acquisition/files/image_samples.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::string_view kImage = "P5 1 1 255\na";

std::vector<std::string> names_in(const ImageList& list) {
  std::vector<std::string> names;
  names.reserve(list.images.size());
  for (const ImageRef& ref : list.images) {
    names.push_back(std::filesystem::path(ref.name).filename().string());
  }
  return names;
}

std::string failure_of(const ImageRef& ref) {
  try {
    load_frame(ref);
  } catch (const DataError& error) {
    return error.what();
  }
  return "loaded";
}

TiffPage flat_page(int grey) { return {Pixels(std::size_t{kSampleWidth} * kSampleHeight, grey)}; }

TEST(ListImages, FoldersAreInNaturalOrderAndKnownByContent) {
  const TempDir dir;
  const std::vector<std::string> names{"a.png",   "a (2).png", "a2.dat",
                                       "A03.tif", "a10",       "größe.pgm"};
  for (const std::string& name : names) dir.write(name, kImage);
  const ImageList list = list_images({dir.path()});
  EXPECT_EQ(names_in(list), names);
  for (const ImageRef& ref : list.images) EXPECT_EQ(failure_of(ref), "loaded");
}

TEST(ListImages, StrayFilesGetANoteAndBrokenImagesAnError) {
  const TempDir dir;
  dir.write("._a.png", kImage);
  dir.write("bmw.txt", "BMW parts, second shift");
  dir.write("points.txt", "P1 12.5 13.1");
  std::filesystem::create_directory(dir / "sub");
  dir.write("sub/a.png", kImage);
  dir.write("empty.PNG", "");
  dir.write("text.tif", "no image");
  const ImageList list = list_images({dir.path(), dir / "missing.png"});
  EXPECT_THAT(list.notes, ElementsAre(HasSubstr("hidden"), HasSubstr("bmw.txt"),
                                      HasSubstr("points.txt"), HasSubstr("folder")));
  ASSERT_EQ(list.images.size(), 3U);
  EXPECT_THAT(failure_of(list.images[0]), HasSubstr("empty.PNG: is empty"));
  EXPECT_THAT(failure_of(list.images[1]), HasSubstr("text.tif: is not a PNG"));
  EXPECT_THAT(failure_of(list.images[2]), HasSubstr("missing.png: cannot be read"));
}

TEST(ListImages, AnEmptyFolderIsAnError) {
  const TempDir dir;
  const ImageList list = list_images({dir.path()});
  ASSERT_EQ(list.images.size(), 1U);
  EXPECT_THAT(failure_of(list.images[0]), HasSubstr("holds no images"));
}

TEST(ListImages, AFileAboveTheSizeLimitIsRefused) {
  const TempDir dir;
  const std::filesystem::path file = dir.write("big.pgm", kImage);
  std::filesystem::resize_file(file, kMaxImageFileBytes + 1);
  EXPECT_THAT(failure_of({file}), HasSubstr("limit of 1024 MiB"));
}

TEST(ListImages, StacksAreListedByPageWithoutThumbnails) {
  const TempDir dir;
  TiffPage thumbnail = flat_page(99);
  thumbnail.thumbnail = true;
  const std::string bytes = tiff_bytes({thumbnail, flat_page(0), thumbnail, flat_page(1)});
  const ImageList list = list_images(
      {dir.write("stack.tif", bytes), dir.write("one.tif", tiff_bytes({flat_page(7), thumbnail}))});
  ASSERT_THAT(names_in(list), ElementsAre("stack.tif#1", "stack.tif#2", "one.tif"));
  for (const int page : {1, 0}) {
    EXPECT_EQ(load_frame(list.images[page]).image.pixels, flat_page(page).grey);
    EXPECT_EQ(decode_frame(bytes, "stack", page).image.pixels, flat_page(page).grey);
  }
  EXPECT_THAT(failure_of({dir / "stack.tif", 2}), HasSubstr("has no page 3"));
}

TEST(ListImages, AStackThatBreaksOffKeepsItsWholePagesAndEndsInAnError) {
  const TempDir dir;
  const std::string bytes = tiff_bytes({flat_page(1), flat_page(2), flat_page(3)});
  const ImageList list = list_images({dir.write("cut.tif", bytes.substr(0, bytes.size() - 300))});
  ASSERT_EQ(list.images.size(), 3U);
  EXPECT_EQ(failure_of(list.images[1]), "loaded");
  EXPECT_THAT(failure_of(list.images[2]), HasSubstr("cut.tif#3: is truncated"));
}

}  // namespace
}  // namespace sigmaray::test
