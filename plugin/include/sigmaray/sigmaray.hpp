// Sigmaray's C interface for C++11 and later: handles release themselves and failures throw.
// The rules of sigmaray.h apply.
#ifndef SIGMARAY_SIGMARAY_HPP
#define SIGMARAY_SIGMARAY_HPP

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "sigmaray.h"

namespace sigmaray {
namespace plugin {

class Error : public std::runtime_error {
 public:
  Error(sigmaray_status status, const char* message)
      : std::runtime_error(message), status_(status) {}
  sigmaray_status status() const { return status_; }

 private:
  sigmaray_status status_;
};

namespace detail {

struct Release {
  void operator()(sigmaray_inspector* inspector) const { sigmaray_inspector_free(inspector); }
  void operator()(sigmaray_result* result) const { sigmaray_result_free(result); }
  void operator()(sigmaray_session* session) const { sigmaray_session_free(session); }
  void operator()(char* json) const { sigmaray_json_free(json); }
};

template <typename T>
using Owned = std::unique_ptr<T, Release>;

template <typename Function, typename... Args>
void call(Function function, Args... args) {
  sigmaray_error error;
  const sigmaray_status status = function(args..., &error);
  if (status != SIGMARAY_OK) throw Error(status, error.message);
}

template <typename T, typename Function, typename... Args>
Owned<T> make(Function function, Args... args) {
  T* made = nullptr;
  call(function, args..., &made);
  return Owned<T>(made);
}

template <typename T>
T blank() {
  T value = T();
  value.struct_size = sizeof value;
  return value;
}

}  // namespace detail

inline sigmaray_settings settings() { return detail::blank<sigmaray_settings>(); }

// Above 8 bits a pixel takes two bytes.
inline sigmaray_image image(const void* pixels, int width, int height, ptrdiff_t stride_bytes,
                            int bits) {
  sigmaray_image made = detail::blank<sigmaray_image>();
  made.pixels = pixels;
  made.width = width;
  made.height = height;
  made.stride_bytes = stride_bytes;
  made.bytes_per_pixel = bits == 8 ? 1 : 2;
  made.bits = bits;
  return made;
}

class Result {
 public:
  explicit Result(detail::Owned<sigmaray_result> result) : result_(std::move(result)) {}

  bool complete() const { return summary().complete != 0; }
  sigmaray_decision decision() const { return summary().decision; }
  sigmaray_verdict verdict() const { return sigmaray_result_verdict(result_.get()); }
  std::string json() const { return summary().json; }

  std::vector<std::string> warnings() const {
    const sigmaray_summary all = summary();
    return std::vector<std::string>(all.warnings, all.warnings + all.warning_count);
  }

  // Their texts point into this result, so a temporary one does not give them.
  std::vector<sigmaray_characteristic> characteristics() const&& = delete;
  std::vector<sigmaray_characteristic> characteristics() const& {
    std::vector<sigmaray_characteristic> all(summary().characteristic_count,
                                             detail::blank<sigmaray_characteristic>());
    for (size_t i = 0; i < all.size(); ++i) {
      detail::call(sigmaray_result_characteristic, result_.get(), i, &all[i]);
    }
    return all;
  }

 private:
  sigmaray_summary summary() const {
    sigmaray_summary all = detail::blank<sigmaray_summary>();
    detail::call(sigmaray_result_summary, result_.get(), &all);
    return all;
  }

  detail::Owned<sigmaray_result> result_;
};

class Session {
 public:
  explicit Session(detail::Owned<sigmaray_session> session) : session_(std::move(session)) {}

  void add(const sigmaray_image& frame) {
    detail::call(sigmaray_session_add, session_.get(), &frame);
  }
  // Returns JSON.
  std::string store() { return detail::make<char>(sigmaray_session_store, session_.get()).get(); }

 private:
  detail::Owned<sigmaray_session> session_;
};

class Inspector {
 public:
  explicit Inspector(const sigmaray_settings& chosen)
      : inspector_(detail::make<sigmaray_inspector>(sigmaray_inspector_new, &chosen)) {}

  size_t images_per_result() const { return sigmaray_images_per_result(inspector_.get()); }

  void set_noise_frames(const std::vector<sigmaray_image>& frames) {
    detail::call(sigmaray_set_noise_frames, inspector_.get(), frames.data(), frames.size());
  }

  Result measure(const sigmaray_image& frame) const { return measure(&frame, 1); }
  Result measure(const std::vector<sigmaray_image>& views) const {
    return measure(views.data(), views.size());
  }

  Session begin_session() const {
    return Session(detail::make<sigmaray_session>(sigmaray_session_new, inspector_.get()));
  }
  // Returns JSON.
  std::string train(const char* kind = nullptr) {
    return detail::make<char>(sigmaray_train, inspector_.get(), kind).get();
  }

 private:
  Result measure(const sigmaray_image* images, size_t count) const {
    return Result(detail::make<sigmaray_result>(sigmaray_measure, inspector_.get(), images, count));
  }

  detail::Owned<sigmaray_inspector> inspector_;
};

}  // namespace plugin
}  // namespace sigmaray

#endif
