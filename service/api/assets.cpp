#include "service/api/assets.h"

#include <array>

extern "C" {
struct sigmaray_asset {
  const char* path;
  const unsigned char* bytes;
  std::size_t size;
};
extern const sigmaray_asset sigmaray_assets[];  // ends with a null path
}

namespace sigmaray {
namespace {

std::string type_of(std::string_view path) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kTypes{
      {{".html", "text/html; charset=utf-8"},
       {".js", "text/javascript; charset=utf-8"},
       {".css", "text/css; charset=utf-8"},
       {".svg", "image/svg+xml"}}};
  for (const auto& [extension, type] : kTypes) {
    if (path.ends_with(extension)) return std::string(type);
  }
  return "application/json";
}

}  // namespace

std::optional<Response> asset(std::string_view path) {
  if (path == "/") path = "/index.html";
  for (const sigmaray_asset* file = sigmaray_assets; file->path != nullptr; ++file) {
    if (path != file->path) continue;
    return Response{200, {file->bytes, file->bytes + file->size}, type_of(path)};
  }
  return std::nullopt;
}

}  // namespace sigmaray
