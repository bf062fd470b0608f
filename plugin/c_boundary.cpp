#include "plugin/c_boundary.h"

#include <algorithm>
#include <clocale>
#include <cstring>
#include <new>

namespace sigmaray {
namespace {

constexpr std::size_t kMaxStructBytes = 4096;

sigmaray_status report(sigmaray_error* error, sigmaray_status status, std::string_view message) {
  if (error == nullptr) return status;
  std::size_t length = std::min(message.size(), sizeof error->message - 1);
  const auto within_character = [&] { return (message[length] & 0xC0) == 0x80; };
  while (length > 0 && length < message.size() && within_character()) --length;
  error->message[message.copy(error->message, length)] = '\0';
  return status;
}

std::size_t size_of(const void* host, std::size_t own_size, std::string_view name) {
  const std::size_t size = required(static_cast<const std::size_t*>(host), name);
  if (size < own_size || size > kMaxStructBytes || size % sizeof size != 0) {
    throw ArgumentError("{}: struct_size is {}; set it to the struct's sizeof, which is {} here",
                        name, size, own_size);
  }
  return size;
}

}  // namespace

NeutralThread::NeutralThread() {
  std::fegetenv(&host_environment_);
  std::fesetenv(FE_DFL_ENV);
#ifndef _WIN32
  if (const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr)) host_locale_ = uselocale(plain);
#endif
}

NeutralThread::~NeutralThread() {
#ifndef _WIN32
  if (host_locale_ != nullptr) freelocale(uselocale(static_cast<locale_t>(host_locale_)));
#endif
  std::fesetenv(&host_environment_);
}

sigmaray_status report_exception(sigmaray_error* error) noexcept {
  try {
    throw;
  } catch (const ArgumentError& failure) {
    return report(error, SIGMARAY_BAD_ARGUMENT, failure.what());
  } catch (const SettingsError& failure) {
    return report(error, SIGMARAY_BAD_SETTINGS, failure.what());
  } catch (const DataError& failure) {
    return report(error, SIGMARAY_BAD_DATA, failure.what());
  } catch (const std::bad_alloc&) {
    return report(error, SIGMARAY_NO_MEMORY, "there is not enough memory");
  } catch (const std::exception& failure) {
    return report(error, SIGMARAY_INTERNAL_ERROR, failure.what());
  } catch (...) {
    return report(error, SIGMARAY_INTERNAL_ERROR, "an unknown failure");
  }
}

void read_struct(const void* host, void* own, std::size_t own_size, std::string_view name) {
  const std::size_t size = size_of(host, own_size, name);
  const auto* bytes = static_cast<const char*>(host);
  if (std::any_of(bytes + own_size, bytes + size, [](char byte) { return byte != 0; })) {
    throw ArgumentError("{} sets a member that only a newer libsigmaray than {} knows", name,
                        sigmaray_version());
  }
  std::memcpy(own, host, own_size);
}

void write_struct(const void* own, std::size_t own_size, void* host, std::string_view name) {
  const std::size_t size = size_of(host, own_size, name);
  std::memset(host, 0, size);
  std::memcpy(host, own, own_size);
  std::memcpy(host, &size, sizeof size);
}

}  // namespace sigmaray
