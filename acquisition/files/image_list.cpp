#include <algorithm>
#include <array>
#include <fstream>

#include "acquisition/files/decoders.h"
#include "acquisition/files/image_file.h"
#include "core/text.h"
#include "core/transformed.h"

namespace sigmaray {

namespace fs = std::filesystem;

// Each number gets its length in front.
std::string natural_key(const fs::path& file) {
  const std::string name = ascii_lower(file.filename().string());
  std::string key;
  for (auto next = name.begin(); next != name.end();) {
    if (!is_digit(*next)) {
      key += *next == '.' ? '\1' : *next;  // "part.png" comes before "part (2).png"
      ++next;
      continue;
    }
    const auto end = std::find_if_not(next, name.end(), is_digit);
    const auto first = std::find_if(next, end, [](char c) { return c != '0'; });
    key += fmt::format("{:03}", end - first);
    key.append(first, end);
    next = end;
  }
  return key;
}

bool has_image_extension(const fs::path& file) {
  constexpr std::array<std::string_view, 10> kExtensions{".png", ".tif", ".tiff", ".bmp", ".pbm",
                                                         ".pgm", ".ppm", ".pnm",  ".jpg", ".jpeg"};
  return std::ranges::count(kExtensions, ascii_lower(file.extension().string())) > 0;
}

namespace {

constexpr std::size_t kMaxNotesPerFolder = 10;

// Why a folder's entry is passed over; empty if it is to be measured.
std::string_view reason_to_skip(const fs::path& file) {
  if (file.filename().string().starts_with('.')) return "it is hidden";
  std::error_code error;
  const fs::file_status status = fs::status(file, error);
  if (fs::is_directory(status)) return "it is a folder";
  if (fs::is_other(status)) return "it is not a regular file";
  if (has_image_extension(file) || format_of_file(file) != ImageFormat::kUnknown) return {};
  return "it is not a PNG, TIFF, BMP, PNM or JPEG image";
}

std::vector<fs::path> in_natural_order(const fs::path& folder, std::error_code& error) {
  std::vector<std::pair<std::string, fs::path>> entries;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    entries.emplace_back(natural_key(entry->path()), entry->path());
  }
  std::ranges::sort(entries);
  return transformed(entries, [](const auto& entry) { return entry.second; });
}

void add_file(const fs::path& file, ImageList& list) {
  std::vector<std::uint64_t> offsets;
  std::error_code error;
  if (fs::is_regular_file(file, error) && format_of_file(file) == ImageFormat::kTiff) {
    std::ifstream stream(file, std::ios::binary);
    offsets = tiff_page_offsets(stream);
  }
  if (offsets.size() < 2) {
    list.images.push_back({file, 0, file.string()});
    return;
  }
  for (int page = 0; const std::uint64_t offset : offsets) {
    list.images.push_back({file, page, fmt::format("{}#{}", file.string(), page + 1), offset});
    ++page;
  }
}

void add_folder(const fs::path& folder, ImageList& list) {
  const std::size_t images_before = list.images.size();
  std::size_t skipped = 0;
  std::error_code error;
  for (const fs::path& file : in_natural_order(folder, error)) {
    if (const std::string_view reason = reason_to_skip(file); reason.empty()) {
      add_file(file, list);
    } else if (++skipped <= kMaxNotesPerFolder) {
      list.notes.push_back(fmt::format("{}: passed over: {}", file.string(), reason));
    }
  }
  if (skipped > kMaxNotesPerFolder) {
    list.notes.push_back(
        fmt::format("{}: passed over {} more", folder.string(), skipped - kMaxNotesPerFolder));
  }
  if (error || list.images.size() == images_before) {
    list.images.push_back({folder, 0, folder.string()});
  }
}

}  // namespace

ImageList list_images(const std::vector<fs::path>& inputs) {
  ImageList list;
  for (const fs::path& input : inputs) {
    std::error_code error;
    if (fs::is_directory(input, error)) {
      add_folder(input, list);
    } else {
      add_file(input, list);
    }
  }
  return list;
}

}  // namespace sigmaray
