#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace sigmaray {

// Threads that stay alive between frames. The caller works too, so a pool of one starts none.
class ThreadPool {
 public:
  using Job = std::function<void(std::size_t index, int worker)>;

  explicit ThreadPool(int threads = 1);  // 0: one a core
  ~ThreadPool();
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  int size() const { return static_cast<int>(helpers_.size()) + 1; }

  // Calls `job` once for each index below `count` and rethrows the first exception. No two calls
  // with the same `worker` (below size()) overlap. While the pool is busy, a further caller does
  // all of its own work.
  void for_each(std::size_t count, const Job& job);

 private:
  void serve(int worker);
  void drain(int worker);

  std::atomic<bool> busy_ = false;
  std::mutex mutex_;
  std::condition_variable started_;
  std::condition_variable finished_;
  const Job* job_ = nullptr;
  std::size_t count_ = 0;
  std::atomic<std::size_t> next_ = 0;
  int active_ = 0;
  bool stopping_ = false;
  std::exception_ptr failure_;
  std::vector<std::thread> helpers_;
};

}  // namespace sigmaray
