#include "acquisition/camera/aravis_loader.h"

#include "acquisition/aravis/module.h"
#include "core/error.h"

#ifdef __linux__
#include <dlfcn.h>

#include <filesystem>
#include <string_view>
#endif

namespace sigmaray {
namespace {

#ifdef __linux__
constexpr const char* kModuleFile = "libsigmaray_aravis.so";

std::filesystem::path find_module() {
  std::error_code error;
  const auto prefix =
      std::filesystem::read_symlink("/proc/self/exe", error).parent_path().parent_path();
  if (error)
    throw DataError("cannot look for {}: /proc/self/exe: {}", kModuleFile, error.message());
  // Installed in either way, or in the build tree.
  for (const char* folder : {SIGMARAY_MODULE_DIR, "lib/sigmaray", "lib"}) {
    auto file = prefix / folder / kModuleFile;
    if (std::filesystem::exists(file, error)) return file;
  }
  throw DataError(
      "real cameras need {}, which is not in {}; it is built where Aravis 0.8 is installed",
      kModuleFile, (prefix / SIGMARAY_MODULE_DIR).string());
}

// Never unloaded: GLib's types stay registered.
const AravisModule& load_module() {
  const std::string file = find_module().string();
  void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) throw DataError("cannot load {}: {}", file, dlerror());
  const auto* loaded = static_cast<const AravisModule*>(dlsym(library, kAravisModuleSymbol));
  if (loaded == nullptr || std::string_view(loaded->release) != SIGMARAY_RELEASE) {
    throw DataError("{} is not the camera module of Sigmaray {}", file, SIGMARAY_RELEASE);
  }
  return *loaded;
}
#else
const AravisModule& load_module() { throw DataError("real cameras are supported on Linux only"); }
#endif

const AravisModule& aravis() {
  static const AravisModule& loaded = load_module();
  return loaded;
}

void rethrow(const ModuleFailure& failure) {
  if (failure.kind == ModuleFailure::Kind::kSettings) throw SettingsError("{}", failure.message);
  if (failure.kind == ModuleFailure::Kind::kData) throw DataError("{}", failure.message);
}

}  // namespace

std::unique_ptr<Camera> open_aravis_camera(const std::string& id, const CameraSettings& settings) {
  ModuleFailure failure;
  auto camera = aravis().open(id, settings, failure);
  rethrow(failure);
  return camera;
}

std::vector<CameraInfo> list_aravis_cameras() {
  ModuleFailure failure;
  auto cameras = aravis().list(failure);
  rethrow(failure);
  return cameras;
}

}  // namespace sigmaray
