#include "acquisition/files/tone_curve.h"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <vector>

#include "acquisition/files/byte_reader.h"

namespace sigmaray {
namespace {

// From a share of white to light on any scale.
using ToneCurve = std::function<double(double)>;

// The power law is fitted over the middle greys, where edges lie.
std::optional<Transfer> nearest_transfer(const ToneCurve& curve) {
  constexpr int kSteps = 32;
  constexpr double kSrgbWithin = 0.002;  // a gamma of 2.2 departs from it by 0.008
  const double black = curve(0);
  const double range = curve(1) - black;
  if (!(range > 0)) return std::nullopt;
  double departure = 0;
  double products = 0;
  double squares = 0;
  for (int i = 1; i < kSteps; ++i) {
    const double stored = 1.0 * i / kSteps;
    const double light = (curve(stored) - black) / range;
    departure = std::max(departure, std::abs(light - Transfer::of_srgb().light(stored)));
    if (light <= 0) continue;
    products += light * light * std::log(light) * std::log(stored);
    squares += light * light * std::log(stored) * std::log(stored);
  }
  if (!std::isfinite(products)) return std::nullopt;
  return departure <= kSrgbWithin ? Transfer::of_srgb() : transfer_of_gamma(products / squares);
}

// ICC.1:2022, 10.18: each type takes the first few of g, a, b, c, d, e and f.
std::optional<Transfer> parametric_transfer(const ByteReader& reader, std::uint64_t start) {
  constexpr std::array kCounts{1, 3, 4, 5, 7};
  const std::uint32_t type = reader.number(start + 8, 2);
  if (type >= kCounts.size()) return std::nullopt;
  std::array<double, 7> terms{1, 1};
  for (int i = 0; i < kCounts[type]; ++i)
    terms[i] = static_cast<std::int32_t>(reader.number(start + 12 + 4ULL * i, 4)) / 65536.0;
  // In the types below 3, d is 0, and c only lifts the whole curve.
  return nearest_transfer([&](double x) {
    const auto [g, a, b, c, d, e, f] = terms;
    return x >= d ? std::pow(std::max(0.0, a * x + b), g) + e : c * x + f;
  });
}

std::optional<Transfer> transfer_of_tag(const ByteReader& reader, std::uint64_t start) {
  const std::string_view type(reinterpret_cast<const char*>(reader.at(start, 4)), 4);
  if (type == "para") return parametric_transfer(reader, start);
  if (type != "curv") return std::nullopt;
  const std::uint64_t count = reader.number(start + 8, 4);
  if (count == 0) return Transfer{};
  if (count == 1) return transfer_of_gamma(reader.number(start + 12, 2) / 256.0);
  reader.at(start + 12, 2 * count);
  std::vector<std::uint16_t> light(count);
  for (std::uint64_t i = 0; i < count; ++i)
    light[i] = static_cast<std::uint16_t>(reader.number(start + 12 + 2 * i, 2));
  return transfer_of_table(light);
}

// The transfer characteristics of ITU-T H.273.
std::optional<Transfer> transfer_of_code(int code) {
  const ToneCurve video = [](double x) {
    return x < 0.081 ? x / 4.5 : std::pow((x + 0.099) / 1.099, 1 / 0.45);
  };
  const ToneCurve hybrid_log = [](double x) {
    return x <= 0.5 ? x * x / 3 : (std::exp((x - 0.55991073) / 0.17883277) + 0.28466892) / 12;
  };
  const ToneCurve perceptual = [](double x) {
    const double root = std::pow(x, 1 / 78.84375);
    return std::pow(std::max(0.0, root - 0.8359375) / (18.8515625 - 18.6875 * root), 1 / 0.1593);
  };
  const std::map<int, double> gammas{{4, 2.2}, {5, 2.8}, {8, 1}, {17, 2.6}};
  const std::map<int, ToneCurve> curves{{1, video},  {6, video},       {7, video},
                                        {11, video}, {12, video},      {14, video},
                                        {15, video}, {16, perceptual}, {18, hybrid_log}};
  if (code == 13) return Transfer::of_srgb();
  if (gammas.contains(code)) return Transfer{gammas.at(code)};
  return curves.contains(code) ? nearest_transfer(curves.at(code)) : std::nullopt;
}

// The chunk holds a name, a zero, the method of compression, and the profile.
std::optional<Transfer> transfer_of_packed_profile(std::string_view chunk) {
  constexpr std::size_t kMaxProfileBytes = 1 << 20;  // of a larger one, only the start is read
  const std::size_t name_end = chunk.find('\0');
  if (name_end == std::string_view::npos || name_end + 2 > chunk.size()) return std::nullopt;
  chunk.remove_prefix(name_end + 2);
  std::string profile(kMaxProfileBytes, '\0');
  uLongf size = profile.size();
  const int status = uncompress(reinterpret_cast<Bytef*>(profile.data()), &size,
                                reinterpret_cast<const Bytef*>(chunk.data()), chunk.size());
  if (status != Z_OK && status != Z_BUF_ERROR) return std::nullopt;
  return transfer_of_profile(std::string_view(profile).substr(0, size));
}

// Those before the pixels whose checksum holds.
std::map<std::string_view, std::string_view> leading_chunks(std::string_view file) {
  const ByteReader reader{file, true};
  std::map<std::string_view, std::string_view> chunks;
  for (std::uint64_t start = 8; start + 12 <= file.size();) {
    const std::uint64_t size = reader.number(start, 4);
    const std::string_view name = file.substr(start + 4, 4);
    if (name == "IDAT" || size > file.size() - start - 12) break;
    if (crc32_z(0, reader.at(start + 4, size + 4), size + 4) == reader.number(start + 8 + size, 4))
      chunks.emplace(name, file.substr(start + 8, size));
    start += size + 12;
  }
  return chunks;
}

}  // namespace

std::optional<Transfer> transfer_of_gamma(double gamma) {
  if (!(gamma >= 0.1 && gamma <= 10)) return std::nullopt;
  return Transfer{std::round(100 * gamma) / 100};
}

std::optional<Transfer> transfer_of_table(std::span<const std::uint16_t> light) {
  if (light.size() < 2) return std::nullopt;
  return nearest_transfer([&](double stored) {
    const double place = stored * static_cast<double>(light.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(place), light.size() - 2);
    return light[below] + (place - static_cast<double>(below)) * (light[below + 1] - light[below]);
  });
}

std::optional<Transfer> transfer_of_profile(std::string_view profile) try {
  constexpr std::uint64_t kTagTable = 128;
  const ByteReader reader{profile, true};
  const std::uint64_t count = reader.number(kTagTable, 4);
  for (std::uint64_t i = 0; i < count; ++i) {
    const std::uint64_t entry = kTagTable + 4 + 12 * i;
    const std::uint64_t start = reader.number(entry + 4, 4);
    const std::string_view name = profile.substr(entry, 4);
    if (name == "kTRC" || name == "gTRC") return transfer_of_tag(reader, start);
  }
  return std::nullopt;
} catch (const DataError&) {
  return std::nullopt;
}

std::optional<Transfer> transfer_of_png(std::string_view file) {
  auto chunks = leading_chunks(file);
  std::optional<Transfer> found;
  if (chunks["cICP"].size() == 4) found = transfer_of_code(chunks["cICP"][1]);
  if (!found) found = transfer_of_packed_profile(chunks["iCCP"]);
  if (!found && chunks["sRGB"].size() == 1) found = Transfer::of_srgb();
  if (!found && chunks["gAMA"].size() == 4)
    found = transfer_of_gamma(1e5 / std::max(1U, ByteReader{chunks["gAMA"], true}.number(0, 4)));
  return found;
}

}  // namespace sigmaray
