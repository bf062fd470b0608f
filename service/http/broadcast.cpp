#include "service/http/broadcast.h"

#include <utility>

namespace sigmaray {

Broadcast::Listener::Listener(Broadcast& broadcast, std::function<void()> wake)
    : broadcast_(broadcast), wake_(std::move(wake)) {
  const std::lock_guard lock(broadcast_.mutex_);
  broadcast_.listeners_.push_back(this);
}

Broadcast::Listener::~Listener() {
  const std::lock_guard lock(broadcast_.mutex_);
  std::erase(broadcast_.listeners_, this);
}

Broadcast::Message Broadcast::Listener::next() {
  const std::lock_guard lock(broadcast_.mutex_);
  return queue_.empty() ? nullptr : pop();
}

Broadcast::Message Broadcast::Listener::pop() {
  Message message = std::move(queue_.front());
  queue_.pop_front();
  bytes_ -= message->size();
  return message;
}

void Broadcast::publish(std::string text) {
  const Message message = std::make_shared<const std::string>(std::move(text));
  const std::lock_guard lock(mutex_);
  for (Listener* listener : listeners_) {
    std::deque<Message>& queue = listener->queue_;
    if (queue.empty()) listener->wake_();
    queue.push_back(message);
    listener->bytes_ += message->size();
    while (queue.size() > kMaxMessages || (listener->bytes_ > kMaxBytes && queue.size() > 1)) {
      listener->pop();
      ++dropped_;
    }
  }
}

std::size_t Broadcast::listeners() const {
  const std::lock_guard lock(mutex_);
  return listeners_.size();
}

}  // namespace sigmaray
