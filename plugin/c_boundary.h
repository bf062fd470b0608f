// What stands between a host and the pipeline in every call.
#pragma once

#include <sigmaray/sigmaray.h>

#include <cfenv>
#include <cstddef>
#include <string_view>

#include "core/error.h"

namespace sigmaray {

// The call breaks a rule of sigmaray.h.
class ArgumentError : public Error {
 public:
  using Error::Error;
};

// While it lives, the thread rounds to nearest, keeps subnormal numbers, traps nothing and, except
// on Windows, has the C locale. Threads started meanwhile compute likewise.
class NeutralThread {
 public:
  NeutralThread();
  ~NeutralThread();
  NeutralThread(const NeutralThread&) = delete;
  NeutralThread& operator=(const NeutralThread&) = delete;

 private:
  std::fenv_t host_environment_{};
  void* host_locale_ = nullptr;
};

// Only within a catch block.
sigmaray_status report_exception(sigmaray_error* error) noexcept;

template <typename Work>
sigmaray_status guarded(sigmaray_error* error, const Work& work) noexcept {
  const NeutralThread neutral;
  try {
    work();
  } catch (...) {
    return report_exception(error);
  }
  if (error != nullptr) error->message[0] = '\0';
  return SIGMARAY_OK;
}

template <typename T>
T& required(T* pointer, std::string_view name) {
  if (pointer == nullptr) throw ArgumentError("{} is NULL", name);
  return *pointer;
}

// The place for something that is handed out; it holds NULL until then.
template <typename T>
T*& cleared(T** place, std::string_view name) {
  return required(place, name) = nullptr;
}

// Copy between this version's struct and the host's, which may be longer. Once a struct has grown,
// they must also accept its earlier sizes.
void read_struct(const void* host, void* own, std::size_t own_size, std::string_view name);
void write_struct(const void* own, std::size_t own_size, void* host, std::string_view name);

template <typename T>
T read_struct(const T* host, std::string_view name) {
  T own{};
  read_struct(host, &own, sizeof own, name);
  return own;
}

}  // namespace sigmaray
