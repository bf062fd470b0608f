#include "core/thread_pool.h"

#include <utility>

namespace sigmaray {

ThreadPool::ThreadPool(int threads) {
  if (threads == 0) threads = static_cast<int>(std::thread::hardware_concurrency());
  try {
    for (int worker = 1; worker < threads; ++worker) {
      helpers_.emplace_back([this, worker] { serve(worker); });
    }
  } catch (const std::exception&) {
    // The system grants no more threads, and fewer give the same numbers.
  }
}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  started_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void ThreadPool::for_each(std::size_t count, const Job& job) {
  if (helpers_.empty() || count < 2 || busy_.exchange(true)) {
    for (std::size_t index = 0; index < count; ++index) job(index, 0);
    return;
  }
  std::unique_lock lock(mutex_);
  job_ = &job;
  count_ = count;
  next_ = 0;
  lock.unlock();
  started_.notify_all();
  drain(0);
  lock.lock();
  finished_.wait(lock, [this] { return active_ == 0; });
  job_ = nullptr;
  const std::exception_ptr failure = std::exchange(failure_, nullptr);
  lock.unlock();
  busy_ = false;
  if (failure) std::rethrow_exception(failure);
}

void ThreadPool::serve(int worker) {
  std::unique_lock lock(mutex_);
  while (true) {
    started_.wait(lock, [this] { return stopping_ || (job_ != nullptr && next_ < count_); });
    if (stopping_) return;
    ++active_;
    lock.unlock();
    drain(worker);
    lock.lock();
    if (--active_ == 0) finished_.notify_one();
  }
}

void ThreadPool::drain(int worker) {
  try {
    for (std::size_t index = next_++; index < count_; index = next_++) (*job_)(index, worker);
  } catch (...) {
    next_ = count_;
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::current_exception();
  }
}

}  // namespace sigmaray
