// Hands each message to every listener through a bounded queue, without waiting for any.
#pragma once

#include <atomic>
#include <cstddef>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

namespace sigmaray {

class Broadcast {
 public:
  using Message = std::shared_ptr<const std::string>;

  // Past either limit a queue drops its oldest messages, but never the newest.
  static constexpr std::size_t kMaxMessages = 256;
  static constexpr std::size_t kMaxBytes = std::size_t{8} << 20;

  class Listener {
   public:
    // `wake` is called, on the publisher's thread, when the queue stops being empty.
    Listener(Broadcast& broadcast, std::function<void()> wake);
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;
    ~Listener();

    Message next();  // null if none waits

   private:
    friend Broadcast;
    Message pop();

    Broadcast& broadcast_;
    std::function<void()> wake_;
    std::deque<Message> queue_;
    std::size_t bytes_ = 0;
  };

  void publish(std::string text);
  std::size_t listeners() const;
  std::size_t dropped() const { return dropped_; }

 private:
  mutable std::mutex mutex_;  // guards the listeners' queues too
  std::vector<Listener*> listeners_;
  std::atomic<std::size_t> dropped_ = 0;
};

}  // namespace sigmaray
